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

// survey gathers the evidence of each column, and of the whole file. The latter
// passes over the likes of 192.168.100.200, which may be no number at all.
func (f *file) survey() {
	f.columnMarks = make([]marks, f.stride)
	for i := range f.lines {
		for j := range f.columnMarks {
			n, ok := f.unambiguous(f.field(i, j))
			if !ok {
				continue
			}
			f.columnMarks[j].add(n)
			if n.point.fraction || n.comma.fraction {
				f.marks.add(n)
			}
		}
	}
}

func (m *marks) add(n number) {
	m.point.add(n.point)
	m.comma.add(n.comma)
}

// unambiguous returns the form of a field, if it says anything of the decimal
// mark. A workbook's own numbers say nothing of how its text is written.
func (f *file) unambiguous(field string) (n number, ok bool) {
	if mark, ambiguous, plain := plainShape(field); plain {
		n.point, n.comma = reading{ok: mark == '.', fraction: true}, reading{ok: mark == ',', fraction: true}
		isStored := f.sheet && mark == '.'
		return n, mark != 0 && !ambiguous && !isStored
	}
	if !mayBeNumber(field) || !hasMark(field) {
		return n, false
	}
	n = parseNumber(field)
	return n, !n.ambiguous()
}

// hasMark reports whether field has a point or a comma. With wide characters in
// its set, strings.ContainsAny would take a tenth of the time to read a file.
func hasMark(field string) bool {
	for _, r := range field {
		if r == '.' || r == ',' || r == '．' || r == '，' {
			return true
		}
	}
	return false
}

// markFor returns the decimal mark with which to read the likes of 1.234 and
// 1,234 in column j, for a field that holds the mark found; or 0 if the file
// does not settle it.
func (f *file) markFor(j int, found byte) byte {
	m := f.columnMarks[j]
	// The other columns speak if this one does not, or if they all agree with it.
	if file := f.marks; !m.point.any() && !m.comma.any() {
		m = file
	} else if m.point.any() == file.point.any() && m.comma.any() == file.comma.any() {
		m.point.grouped, m.comma.grouped = m.point.grouped || file.point.grouped, m.comma.grouped || file.comma.grouped
	}
	// Programs that separate by commas or spaces write decimal points.
	pointIsUsual := f.separator == ',' || f.separator == spaces || f.stride == 1
	same, other, otherMark := m.point, m.comma, byte(',')
	if found == ',' {
		same, other, otherMark = m.comma, m.point, '.'
	}
	switch {
	case !other.any() && (same.any() || found == '.' && pointIsUsual):
		return found
	case same.any() || !other.any():
		return 0
	case other.grouped || found == ',' && f.separator == ',':
		return otherMark
	}
	// Beside 2,5, a 1.234 may well have been typed or pasted in later, by someone
	// with another habit. A guess could be out by a factor of a thousand.
	return 0
}
