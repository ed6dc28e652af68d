package datafile

// evidence is what the numbers that have only one reading say of a decimal mark.
type evidence struct {
	fraction bool // some have it as their decimal mark: 2,5
	grouped  bool // some have the other mark between thousands: 1.234,5 or 1.234.567
}

// marks is the evidence for each decimal mark.
type marks struct{ point, comma evidence }

func (e evidence) any() bool { return e.fraction || e.grouped }

func (e *evidence) add(r reading) {
	e.fraction = e.fraction || r.ok && r.fraction
	e.grouped = e.grouped || r.ok && r.grouped
}

// survey gathers the evidence in column j. With fractionsOnly it passes over
// the likes of 192.168.100.200, which may be no number at all.
func (m *marks) survey(rows []record, j int, fractionsOnly bool) {
	for _, row := range rows {
		n := parseNumber(row.field(j))
		if !n.ambiguous() && (!fractionsOnly || n.point.fraction || n.comma.fraction) {
			m.point.add(n.point)
			m.comma.add(n.comma)
		}
	}
}

// markFor returns the decimal mark with which to read the likes of 1.234 and
// 1,234 in column j, for a field that holds the mark found; or 0 if the file
// does not settle it.
func (t *Table) markFor(j int, found byte) byte {
	if t.Decimal != 0 {
		return t.Decimal
	}
	var m marks
	m.survey(t.rows, j, false)
	if t.marks == nil {
		t.marks = new(marks)
		for k := range t.headers {
			t.marks.survey(t.rows, k, true)
		}
	}
	// The other columns speak if this one does not, or if they all agree with it.
	if file := *t.marks; !m.point.any() && !m.comma.any() {
		m = file
	} else if m.point.any() == file.point.any() && m.comma.any() == file.comma.any() {
		m.point.grouped, m.comma.grouped = m.point.grouped || file.point.grouped, m.comma.grouped || file.comma.grouped
	}
	// Programs that separate by commas or spaces write decimal points.
	pointIsUsual := t.separator == ',' || t.separator == spaces || len(t.headers) == 1
	same, other, otherMark := m.point, m.comma, byte(',')
	if found == ',' {
		same, other, otherMark = m.comma, m.point, '.'
	}
	switch {
	case !other.any() && (same.any() || found == '.' && pointIsUsual):
		return found
	case same.any() || !other.any():
		return 0
	case other.grouped || found == ',' && t.separator == ',':
		return otherMark
	}
	// Beside 2,5, a 1.234 may well have been typed or pasted in later, by someone
	// with another habit. A guess could be out by a factor of a thousand.
	return 0
}
