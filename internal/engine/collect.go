package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// collector takes the child's standard output apart into printed text and
// messages, and files both under the running cell.
type collector struct {
	doc    *document.Document
	prog   *program.Program
	opts   Options
	marker []byte
	stop   context.CancelCauseFunc

	pending   []byte // text, or a message's start, not yet filed
	searched  int    // how much of pending has no delimiter
	inMessage bool

	textSize, resultSize int
	lastText             string

	cells []output.Cell
	ended int // how many cells ran to their end
	reads map[string]string
	fatal *host.Panic

	startReads []output.Read // of the packages as they were initialized, which any cell may depend on
	startText  string        // what they printed then
	cellReads  []output.Read // of the running cell, after the startReads
	stored     bool          // some cell has been put in the cache
}

func (c *collector) Write(p []byte) (int, error) {
	c.pending = append(c.pending, p...)
	for {
		delimiter := c.marker
		if c.inMessage {
			delimiter = []byte("\n")
		}
		i := bytes.Index(c.pending[c.searched:], delimiter)
		if i < 0 {
			c.searched = max(len(c.pending)-len(delimiter)+1, 0)
			break
		}
		i += c.searched
		if c.inMessage {
			c.message(c.pending[:i])
		} else {
			c.text(c.pending[:i])
		}
		c.pending, c.searched, c.inMessage = c.pending[i+len(delimiter):], 0, !c.inMessage
	}

	text, results := c.textSize+c.searched, c.resultSize
	if c.inMessage {
		text, results = c.textSize, c.resultSize+c.searched
	}
	var err error
	if limit := c.opts.limits.text; text > limit {
		err = limitError(fmt.Sprintf("too much output: a report may print %d MiB", limit>>20))
	} else if limit := c.opts.limits.results; results > limit {
		err = limitError(fmt.Sprintf("too much output: a report's figures and tables may take %d MiB", limit>>20))
	}
	if err != nil {
		c.stop(err)
	}
	return len(p), err
}

func (c *collector) text(b []byte) {
	if c.textSize += len(b); len(b) > 0 {
		c.lastText = string(b)
		c.add(output.Item{Text: strings.ToValidUTF8(c.lastText, "\ufffd")})
	}
}

func (c *collector) add(item output.Item) {
	if len(c.cells) > 0 {
		cell := &c.cells[len(c.cells)-1]
		cell.Items = append(cell.Items, item)
	}
}

func (c *collector) message(b []byte) {
	c.resultSize += len(b)
	var m host.Message
	if err := json.Unmarshal(b, &m); err != nil {
		c.stop(limitError("another process wrote into the middle of this cell's results"))
		return
	}
	switch {
	case m.Begin && len(c.cells) < len(c.doc.Code):
		if len(c.cells) == 0 {
			c.startReads, c.startText = c.cellReads, c.lastText
		}
		c.cells, c.lastText, c.cellReads = append(c.cells, output.Cell{}), "", slices.Clone(c.startReads)
		c.progress(0, 0)
	case m.Read != nil:
		c.read(*m.Read)
	case m.Panic != nil && m.Panic.Fatal:
		c.fatal = m.Panic
	case len(c.cells) == 0:
	case m.End:
		c.ended++
		cell := &c.cells[len(c.cells)-1]
		cell.Items = joinText(cell.Items)
	case m.Item != nil:
		c.add(*m.Item)
	case m.Hint != "":
		c.hint(m.Hint)
	case m.NotKept != "" && c.opts.NotKept != nil:
		c.opts.NotKept(len(c.cells)-1, m.NotKept)
	case m.Kept != nil:
		c.keep(m.Kept)
	case m.Restored != nil:
		c.restore(m.Restored)
	case m.Value != nil:
		c.cells[len(c.cells)-1].Value = *m.Value
	case m.Progress != nil:
		c.progress(m.Progress[0], m.Progress[1])
	case m.Panic != nil:
		f := output.Failure{Message: m.Panic.Text, Code: len(c.cells) - 1}
		if at := c.places(m.Panic.Stack); len(at) > 0 {
			f.Code, f.Line = at[0].code, at[0].line
		}
		c.add(output.Item{Failure: &f})
	}
}

func (c *collector) read(read output.Read) {
	if old, ok := c.reads[read.Name]; ok && old != read.SHA256 && len(c.prog.Outside) == 0 {
		c.stop(limitError(read.Name + " changed while the report was running; render it again"))
	}
	c.reads[read.Name] = read.SHA256
	if !slices.Contains(c.cellReads, read) {
		c.cellReads = append(c.cellReads, read)
	}
	if c.opts.Read != nil {
		c.opts.Read(read)
	}
}

func (c *collector) hint(text string) {
	cell := &c.cells[len(c.cells)-1]
	if !slices.Contains(cell.Hints, text) {
		cell.Hints = append(cell.Hints, text)
	}
}

// joinText joins the text that only a message with nothing to show kept apart.
func joinText(items []output.Item) []output.Item {
	var joined []output.Item
	var text strings.Builder
	for i, item := range items {
		if item.Text != "" {
			if text.WriteString(item.Text); i+1 < len(items) && items[i+1].Text != "" {
				continue
			}
			item.Text = text.String()
			text.Reset()
		}
		joined = append(joined, item)
	}
	return joined
}

func (c *collector) progress(done, total int) {
	if c.opts.Progress != nil {
		c.opts.Progress(Event{Code: len(c.cells) - 1, Done: done, Total: total})
	}
}

func (c *collector) sortedReads() []output.Read {
	var reads []output.Read
	for _, name := range slices.Sorted(maps.Keys(c.reads)) {
		reads = append(reads, output.Read{Name: name, SHA256: c.reads[name]})
	}
	return reads
}
