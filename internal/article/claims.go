package article

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

func (t *Tally) add(holds bool) {
	t.Total++
	if holds {
		t.Holds++
	} else {
		t.Fails++
	}
}

func (t Tally) String() string {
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

// Verdict is in words, so that it does not rest on colour.
func (c Claim) Verdict() string {
	if c.Holds {
		return "holds"
	}
	return "does not hold"
}

// namedGroup is a group with its name as the cell gave it.
type namedGroup struct {
	*ClaimGroup
	name string
	pos  diag.Pos // of the code that made its first claim
}

// claims returns nil if there are none. It counts those of hidden cells too: a
// verdict is never left out.
func (r *resolver) claims() *Claims {
	all := &Claims{}
	var groups []*namedGroup
	byName := map[string]*namedGroup{}
	for i, code := range r.Doc.Code {
		for _, item := range r.Run.Cells[i].Items {
			if item.Claim == nil {
				continue
			}
			g := byName[item.Claim.Group]
			if g == nil {
				g = &namedGroup{ClaimGroup: &ClaimGroup{}, name: item.Claim.Group, pos: code.Pos}
				g.ID, g.Name = r.ids.take("claims-"+strconv.Itoa(len(groups)+1)), r.typeset(g.name, code.Pos)
				byName[g.name], groups = g, append(groups, g)
			}
			all.Tally.add(item.Claim.Holds)
			g.Tally.add(item.Claim.Holds)
			g.Claims = append(g.Claims, r.claim(item.Claim, i, all.Tally.Total))
		}
	}
	if len(groups) == 0 {
		return nil
	}
	if g := byName[""]; g != nil && len(groups) > 1 {
		g.name = "Other claims"
		g.Name = r.typeset(g.name, g.pos)
	}
	all.LedgerID = r.ids.take("ledger")
	r.scoreboard(all, groups)
	return all
}

func (r *resolver) claim(from *output.Claim, code, number int) Claim {
	pos := r.Doc.Code[code].Pos
	c := Claim{
		Claim: from, ID: r.ids.take("claim-" + strconv.Itoa(number)),
		Content: r.typeset(from.Text, pos), Plain: tex.Plain(from.Text),
	}
	cell := r.cellOf[code]
	if cell == nil {
		c.CellName = r.place(pos)
		return c
	}
	c.CellID, c.CellName = cell.id, cell.name
	cell.claims = append(cell.claims, c)
	return c
}

// scores counts a cell's claims, case by case.
func (r *resolver) scores(cell *shownCell) (scores []Score) {
	var columns []int // of each score; -1 for no case
	for _, c := range cell.claims {
		_, name := splitGroup(c.Group)
		column := slices.Index(r.cases, name)
		if !slices.Contains(columns, column) {
			score := Score{FirstID: c.ID}
			if column >= 0 {
				score.Case = r.article.Claims.Cases[column].Name
			}
			columns, scores = append(columns, column), append(scores, score)
		}
		scores[slices.Index(columns, column)].Tally.add(c.Holds)
	}
	return scores
}

// scoreboard gives each group a row. But groups named "Topic: case" share the
// row of their topic, with a column for each case, if that makes a grid.
func (r *resolver) scoreboard(all *Claims, groups []*namedGroup) {
	cases := casesOf(groups)
	r.cases = cases
	if cases != nil {
		all.Cases = make([]Case, len(cases))
	}
	rowOf := map[string]int{}
	for _, g := range groups {
		topic, name := splitGroup(g.name)
		column := slices.Index(cases, name)
		if column < 0 {
			all.Rows = append(all.Rows, ClaimRow{g.Name, []*ClaimGroup{g.ClaimGroup}})
			continue
		}
		if _, ok := rowOf[topic]; !ok {
			rowOf[topic] = len(all.Rows)
			all.Rows = append(all.Rows, ClaimRow{r.typeset(topic, g.pos), make([]*ClaimGroup, len(cases))})
		}
		all.Rows[rowOf[topic]].Groups[column] = g.ClaimGroup
		all.Cases[column].Name = r.typeset(name, g.pos)
		for _, c := range g.Claims {
			all.Cases[column].Tally.add(c.Holds)
		}
	}
	for _, row := range all.Rows {
		all.Groups = append(all.Groups, row.Groups...)
	}
	all.Groups = slices.DeleteFunc(all.Groups, func(g *ClaimGroup) bool { return g == nil })
}

// mostColumns is as many cases as a phone or a column of print has room for.
const mostColumns = 4

// casesOf returns the cases of groups that make a grid, or nil. Many names that
// merely hold a colon make none: most of them recur nowhere, and leave it empty.
func casesOf(groups []*namedGroup) (cases []string) {
	uses, topics := map[string]int{}, map[string]bool{}
	named := 0
	for _, g := range groups {
		topic, name := splitGroup(g.name)
		if name == "" {
			continue
		}
		if uses[name] == 0 {
			cases = append(cases, name)
		}
		uses[name]++
		topics[topic] = true
		named++
	}
	recurring := 0
	for _, n := range uses {
		if n > 1 {
			recurring += n
		}
	}
	isSparse := 2*recurring < named && 2*named < len(topics)*len(cases)
	if len(cases) < 2 || recurring == 0 || len(cases) > mostColumns && isSparse {
		return nil
	}
	return cases
}

// Boards cuts the scoreboard into as few tables as have room for its cases, of
// even widths. Each has the rows that it fills, and the last those of no case.
func (c *Claims) Boards() (boards []Board) {
	if len(c.Cases) <= mostColumns {
		return []Board{{c.Cases, c.Rows}}
	}
	from := 0
	for left := (len(c.Cases)-1)/mostColumns + 1; left > 0; left-- {
		to := from + (len(c.Cases)-from-1)/left + 1
		board := Board{Cases: c.Cases[from:to]}
		for _, row := range c.Rows {
			hasCases := len(row.Groups) > 1
			switch {
			case hasCases && slices.ContainsFunc(row.Groups[from:to], func(g *ClaimGroup) bool { return g != nil }):
				board.Rows = append(board.Rows, ClaimRow{row.Name, row.Groups[from:to]})
			case !hasCases && left == 1:
				board.Rows = append(board.Rows, row)
			}
		}
		boards, from = append(boards, board), to
	}
	return boards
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
