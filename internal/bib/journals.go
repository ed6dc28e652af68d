package bib

import (
	"strings"
	"sync"
)

// journalList has the macros that exports from the Astrophysics Data System use
// for journals, and after them the strings that BibTeX's standard styles define.
const journalList = `aj The Astronomical Journal
	actaa Acta Astronomica
	araa Annual Review of Astronomy and Astrophysics
	apj The Astrophysical Journal
	apjl,apjlett The Astrophysical Journal Letters
	apjs,apjsupp The Astrophysical Journal Supplement Series
	ao,applopt Applied Optics
	apss Astrophysics and Space Science
	aap,astap Astronomy & Astrophysics
	aapr The Astronomy and Astrophysics Review
	aaps Astronomy and Astrophysics Supplement Series
	aas American Astronomical Society Meeting Abstracts
	azh Astronomicheskii Zhurnal
	baas Bulletin of the American Astronomical Society
	bac Bulletin of the Astronomical Institutes of Czechoslovakia
	caa Chinese Astronomy and Astrophysics
	cjaa Chinese Journal of Astronomy and Astrophysics
	dps AAS Division for Planetary Sciences Meeting Abstracts
	icarus Icarus
	jaavso Journal of the American Association of Variable Star Observers
	jcap Journal of Cosmology and Astroparticle Physics
	jrasc Journal of the Royal Astronomical Society of Canada
	maps Meteoritics and Planetary Science
	memras Memoirs of the Royal Astronomical Society
	mnras Monthly Notices of the Royal Astronomical Society
	na New Astronomy
	nar New Astronomy Reviews
	pra Physical Review A
	prb Physical Review B
	prc Physical Review C
	prd Physical Review D
	pre Physical Review E
	prl Physical Review Letters
	psj The Planetary Science Journal
	pasa Publications of the Astronomical Society of Australia
	pasp Publications of the Astronomical Society of the Pacific
	pasj Publications of the Astronomical Society of Japan
	rmxaa Revista Mexicana de Astronomía y Astrofísica
	rnaas Research Notes of the American Astronomical Society
	qjras Quarterly Journal of the Royal Astronomical Society
	skytel Sky and Telescope
	solphys Solar Physics
	sovast Soviet Astronomy
	ssr Space Science Reviews
	zap Zeitschrift für Astrophysik
	nat Nature
	iaucirc IAU Circular
	aplett Astrophysics Letters
	apspr Astrophysics and Space Physics Research
	bain Bulletin of the Astronomical Institutes of the Netherlands
	fcp Fundamentals of Cosmic Physics
	gca Geochimica et Cosmochimica Acta
	grl Geophysical Research Letters
	jcp The Journal of Chemical Physics
	jgr Journal of Geophysical Research
	jqsrt Journal of Quantitative Spectroscopy and Radiative Transfer
	memsai Memorie della Società Astronomica Italiana
	nphysa Nuclear Physics A
	physrep Physics Reports
	physscr Physica Scripta
	planss Planetary and Space Science
	procspie Proceedings of the SPIE
	acmcs ACM Computing Surveys
	acta Acta Informatica
	cacm Communications of the ACM
	ibmjrd IBM Journal of Research and Development
	ibmsj IBM Systems Journal
	ieeese IEEE Transactions on Software Engineering
	ieeetc IEEE Transactions on Computers
	ieeetcad IEEE Transactions on Computer-Aided Design of Integrated Circuits
	ipl Information Processing Letters
	jacm Journal of the ACM
	jcss Journal of Computer and System Sciences
	scp Science of Computer Programming
	sicomp SIAM Journal on Computing
	tocs ACM Transactions on Computer Systems
	tods ACM Transactions on Database Systems
	tog ACM Transactions on Graphics
	toms ACM Transactions on Mathematical Software
	toois ACM Transactions on Office Information Systems
	toplas ACM Transactions on Programming Languages and Systems
	tcs Theoretical Computer Science`

// journals maps the name of a macro or a string to its journal.
var journals = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for line := range strings.Lines(journalList) {
		names, journal, _ := strings.Cut(strings.TrimSpace(line), " ")
		for name := range strings.SplitSeq(names, ",") {
			table[name] = journal
		}
	}
	return table
})
