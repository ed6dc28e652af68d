// Package fhaci models frequency-hopping ad hoc networks with adjacent-channel
// interference (ACI), after
//
//	M. C. Valenti, D. Torrieri and S. Talarico, "Adjacent-Channel Interference
//	in Frequency-Hopping Ad Hoc Networks", IEEE ICC, 2013.
//
// Equation numbers in this package are that paper's.
//
// A receiver at the origin listens to a source among interferers. All use coded
// binary CPFSK and hop at random among the channels of one band. A [Model] holds
// the surroundings: a [Network] of uniformly placed interferers, or any set of
// [Layout] values, given or drawn from a [Process]. A [Design] holds what the
// engineer chooses. [Model.Evaluate] gives a design's outage probability and
// transmission capacity, [Model.Optimize] finds the best design, and
// [Model.Simulate] checks the analysis by counting outages.
//
// The model holds only for channels at least as wide as the symbol rate:
// [Model.WideChannels] keeps a search to those. [Model.FullSpectrum] counts the
// power that leaks beyond the adjacent channels, which the paper neglects.
//
// An argument outside its documented domain gets a [FieldError], never a NaN.
// Results depend on the arguments alone: not on the number of cores, nor on the
// order of calls.
package fhaci
