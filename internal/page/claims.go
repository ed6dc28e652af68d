package page

import (
	"html/template"

	"github.com/hopbook/hopbook/internal/article"
)

// claims is what claims.html is executed on.
type claims struct {
	Tally    article.Tally
	LedgerID string
	Groups   []*claimGroup // in the scoreboard's order
	Board    board         // with every case
	Boards   []board       // the same, cut to fit the page
}

// board is the scoreboard's table.
type board struct {
	Columns []template.HTML // nil if there is but one
	Cases   []boardCase     // the same, with their totals
	Rows    []boardRow
}

type boardCase struct {
	Name  template.HTML
	Tally article.Tally
}

type boardRow struct {
	Name   template.HTML
	Groups []*claimGroup // one for each column, and nil where there is none; or one for all
}

type claimGroup struct {
	ID     string
	Name   template.HTML
	Tally  article.Tally
	Claims []claim
	Bar    bool // the scoreboard has no room to show its claims one by one
}

type claim struct {
	article.Claim
	HTML template.HTML // its text
}

// claims returns nil if there are none.
func (w *writer) claims() *claims {
	from := w.article.Claims
	if from == nil {
		return nil
	}
	all := &claims{Tally: from.Tally, LedgerID: from.LedgerID}
	boards := from.Boards()
	groups := map[*article.ClaimGroup]*claimGroup{}
	for _, g := range from.Groups {
		groups[g] = w.claimGroup(g, max(len(boards[0].Cases), 1))
		all.Groups = append(all.Groups, groups[g])
	}
	all.Board = w.board(article.Board{Cases: from.Cases, Rows: from.Rows}, groups)
	for _, b := range boards {
		all.Boards = append(all.Boards, w.board(b, groups))
	}
	return all
}

func (w *writer) board(from article.Board, groups map[*article.ClaimGroup]*claimGroup) (b board) {
	for _, c := range from.Cases {
		name := w.html(c.Name)
		b.Columns = append(b.Columns, name)
		b.Cases = append(b.Cases, boardCase{name, c.Tally})
	}
	for _, row := range from.Rows {
		cells := make([]*claimGroup, len(row.Groups))
		for i, g := range row.Groups {
			cells[i] = groups[g]
		}
		b.Rows = append(b.Rows, boardRow{w.html(row.Name), cells})
	}
	return b
}

func (w *writer) claimGroup(from *article.ClaimGroup, columns int) *claimGroup {
	const marksInRow = 48
	g := &claimGroup{ID: from.ID, Name: w.html(from.Name), Tally: from.Tally}
	g.Bar = g.Tally.Total*columns > marksInRow
	for _, c := range from.Claims {
		g.Claims = append(g.Claims, claim{c, w.html(c.Content)})
	}
	return g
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
