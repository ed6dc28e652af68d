package output

// Room is the space that a manuscript has for a figure, in points. The zero
// Room asks for no drawing.
type Room struct {
	Width, Height float64
	Across        float64 // the width across both columns, if the figure may span them; else 0
}

// Print is a figure drawn to fit a Room, so that its text needs no scaling.
type Print struct {
	PDF    []byte
	Width  float64 // in points
	Across bool    // it spans both columns
}
