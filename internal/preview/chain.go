package preview

// cutChains returns the jobs that edits make stale, each with its count of
// builds. One report may make another's data, but a chain of runs that is longer
// than the reports allow is a circle, and ends with a notice.
func (l *loop) cutChains(edits map[*job][]change) (stale map[*job]int) {
	chains := map[*job]int{}
	for j, changes := range edits {
		if len(changes) > 0 {
			chains[j] = l.chainBehind(j, changes)
		}
	}
	stale = map[*job]int{}
	for j, chain := range chains {
		if chain < len(l.jobs)+ownAfter {
			j.chain, stale[j] = chain, j.builds
			continue
		}
		for _, c := range edits[j] {
			j.accept(c)
		}
		if j.cancel == nil { // or else its end gives the notice
			l.pages.setNotice(j.report, j.notice())
			l.builder.Console.Say(j.report.Path + ": " + j.notice())
		}
	}
	return stale
}

// chainBehind returns the chain of a run of j that changes would start. It is 0
// unless other reports' cells may have made them all.
func (l *loop) chainBehind(j *job, changes []change) (chain int) {
	for _, c := range changes {
		writers := l.jobsWhere(func(other *job) bool {
			hasRun := other.cancel != nil || other.ended.After(l.looked)
			return other != j && hasRun && other.inputs.mayWrite(c.input)
		})
		if len(writers) == 0 {
			return 0
		}
		for _, writer := range writers {
			chain = max(chain, writer.chain+1)
		}
	}
	return chain
}
