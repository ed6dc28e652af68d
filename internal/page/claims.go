package page

import (
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

type tally struct{ Holds, Fails, Total int }

func (t *tally) add(holds bool) {
	if t.Total++; holds {
		t.Holds++
	} else {
		t.Fails++
	}
}

func (t tally) String() string {
	switch {
	case t.Total == 1 && t.Holds == 0:
		return "1 claim does not hold"
	case t.Total == 1:
		return "1 claim holds"
	case t.Holds == 1:
		return fmt.Sprintf("1 of %d claims holds", t.Total)
	}
	return fmt.Sprintf("%d of %d claims hold", t.Holds, t.Total)
}

// claims is what the scoreboard and the ledger show.
type claims struct {
	Tally    tally
	LedgerID string
	Groups   []*claimGroup // in the scoreboard's order
	Board    board
}

type claimGroup struct {
	ID     string
	Name   template.HTML
	Tally  tally
	Claims []claim
	Bar    bool // the scoreboard has no room to show its claims one by one

	name string
	pos  diag.Pos
}

type claim struct {
	*output.Claim
	ID       string
	HTML     template.HTML // its text
	Plain    string
	CellID   string // "" if what made it is not on the page
	CellName string
}

// Verdict is in words, so that it does not rest on colour.
func (c claim) Verdict() string {
	if c.Holds {
		return "holds"
	}
	return "does not hold"
}

// claims returns nil if there are none. It counts those of hidden cells too: a
// verdict is never left out.
func (r *renderer) claims() *claims {
	all := &claims{}
	groups := map[string]*claimGroup{}
	for i, code := range r.Doc.Code {
		for _, item := range r.Run.Cells[i].Items {
			if item.Claim == nil {
				continue
			}
			g := groups[item.Claim.Group]
			if g == nil {
				g = &claimGroup{ID: r.ids.take("claims-" + strconv.Itoa(len(groups)+1)), name: item.Claim.Group, pos: code.Pos}
				g.Name = r.typeset(g.name, code.Pos)
				groups[g.name], all.Groups = g, append(all.Groups, g)
			}
			all.Tally.add(item.Claim.Holds)
			g.Tally.add(item.Claim.Holds)
			g.Claims = append(g.Claims, r.claim(item.Claim, i, all.Tally.Total))
		}
	}
	if all.Tally.Total == 0 {
		return nil
	}
	if g := groups[""]; g != nil && len(groups) > 1 {
		g.name, g.Name = "Other claims", "Other claims"
	}
	all.LedgerID, all.Board = r.ids.take("ledger"), r.board(all.Groups)
	all.Groups = nil
	for _, row := range all.Board.Rows {
		all.Groups = append(all.Groups, row.Groups...)
	}
	all.Groups = slices.DeleteFunc(all.Groups, func(g *claimGroup) bool { return g == nil })
	return all
}

func (r *renderer) claim(from *output.Claim, code, number int) claim {
	pos := r.Doc.Code[code].Pos
	c := claim{
		Claim: from, ID: r.ids.take("claim-" + strconv.Itoa(number)),
		HTML: r.typeset(from.Text, pos), Plain: tex.Plain(from.Text),
	}
	if cell := r.cellOf[code]; cell == nil {
		c.CellName = r.place(pos)
	} else if c.CellID, c.CellName = cell.id, cell.name; cell.firstClaim == "" {
		cell.firstClaim = c.ID
	}
	return c
}

// board is the scoreboard's table.
type board struct {
	Columns []template.HTML // nil if there is but one
	Rows    []boardRow
}

type boardRow struct {
	Name   template.HTML
	Groups []*claimGroup // one for each column, and nil where there is none; or one for all
}

// board gives each group a row. But groups named "Topic: case" share the row
// of their topic, with a column for each case, if that makes a small table.
func (r *renderer) board(groups []*claimGroup) (b board) {
	cases := casesOf(groups)
	b.Columns = make([]template.HTML, len(cases))
	rowOf := map[string]int{}
	for _, g := range groups {
		const marksInRow = 48
		g.Bar = g.Tally.Total*max(len(cases), 1) > marksInRow
		topic, name := splitGroup(g.name)
		column := slices.Index(cases, name)
		if column < 0 {
			b.Rows = append(b.Rows, boardRow{g.Name, []*claimGroup{g}})
			continue
		}
		if _, ok := rowOf[topic]; !ok {
			rowOf[topic] = len(b.Rows)
			b.Rows = append(b.Rows, boardRow{r.typeset(topic, g.pos), make([]*claimGroup, len(cases))})
		}
		b.Rows[rowOf[topic]].Groups[column], b.Columns[column] = g, r.typeset(name, g.pos)
	}
	return b
}

func casesOf(groups []*claimGroup) (cases []string) {
	const mostColumns = 3
	named := 0
	for _, g := range groups {
		if _, name := splitGroup(g.name); name != "" {
			if named++; !slices.Contains(cases, name) {
				cases = append(cases, name)
			}
		}
		if len(cases) > mostColumns {
			return nil
		}
	}
	if len(cases) < 2 || named == len(cases) { // no case recurs
		return nil
	}
	return cases
}

// splitGroup cuts a name at its last ": " outside maths.
func splitGroup(name string) (topic, variant string) {
	for _, part := range slices.Backward(tex.Split(name)) {
		if i := strings.LastIndex(part.Text, ": "); i >= 0 && !part.Math {
			return name[:part.Offset+i], name[part.Offset+i+2:]
		}
	}
	return name, ""
}

// Marks returns the claims that the scoreboard shows one by one, with those
// that hold first so that they read as a bar.
func (g *claimGroup) Marks() []claim {
	var holding, failing []claim
	for _, c := range g.Claims {
		if c.Holds {
			holding = append(holding, c)
		} else {
			failing = append(failing, c)
		}
	}
	return append(holding, failing...)
}
