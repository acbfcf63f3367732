//! What CaDiCaL calls its options, from release 1.9.5 to 3.0.1.

use std::ffi::CStr;

pub const ALL: &CStr = c"\
    arena arenacompact arenasort arenatype backbone backboneeffort backbonemaxrounds \
    backbonerounds backbonethresh binary block blockmaxclslim blockminclslim blockocclim bump \
    bumpreason bumpreasondepth bumpreasonlimit bumpreasonrate check checkassumptions \
    checkconstraint checkfailed checkfrozen checkproof checkwitness chrono chronoalways \
    chronolevelim chronoreusetrail compact compactint compactlim compactmin condition \
    conditioneffort conditionint conditionmaxeff conditionmaxrat conditionmineff conditionreleff \
    congruence congruenceand congruenceandarity congruencebinaries congruenceite congruencexor \
    congruencexorarity congruencexorcounts cover covereffort covermaxclslim covermaxeff \
    coverminclslim covermineff coverreleff decompose decomposerounds deduplicate \
    deduplicateallinit eagersubsume eagersubsumelim elevate elim elimands elimaxeff elimbackward \
    elimboundmax elimboundmin elimclslim elimdef elimdefcores elimdefticks elimeffort elimequivs \
    elimineff elimint elimites elimlimited elimmaxeff elimmineff elimocclim elimprod elimreleff \
    elimrounds elimsubst elimsum elimxorlim elimxors emadecisions emagluefast emaglueslow \
    emajump emalevel emasize ematrailfast ematrailslow exteagerreasons exteagerrecalc \
    externallrat exttracecalls factor factorcandrounds factorcheck factordelay factoreffort \
    factoriniticks factorsize factorthresh factorunbump fastelim fastelimbound fastelimclslim \
    fastelimocclim fastelimrounds flush flushfactor flushint forcephase frat idrup ilb \
    ilbassumptions incdecay incdecayint inprobeint inprobing inprocessing instantiate \
    instantiateclslim instantiateocclim instantiateonce lidrup log logsort lrat lucky \
    luckyassumptions luckyearly luckylate minimize minimizedepth minimizeticks otfs phase \
    preprocessinit preprocesslight probe probeeffort probehbr probeint probemaxeff probemineff \
    probereleff proberounds probethresh profile quiet radixsortlim randec randecfocused \
    randecinit randecint randeclength randecstable realtime recomputetier reduce reduceinit \
    reduceint reduceopt reducetarget reducetier1glue reducetier2glue reluctant reluctantint \
    reluctantmax rephase rephaseint report reportall reportsolve restart restartint \
    restartmargin restartmarginfocused restartmarginstable restartreusetrail restoreall \
    restoreflush reverse score scorefactor seed shrink shrinkreap shuffle shufflequeue \
    shufflerandom shufflescores stabilize stabilizefactor stabilizeinit stabilizeint \
    stabilizemaxint stabilizeonly stats stubborn stubbornIOfocused subsume subsumebinlim \
    subsumeclslim \
    subsumeeffort subsumeint subsumelimited subsumemaxeff subsumemineff subsumeocclim \
    subsumereleff subsumestr sweep sweepclauses sweepcomplete sweepcountbinary sweepdepth \
    sweepeffort sweepfliprounds sweepmaxclauses sweepmaxdepth sweepmaxvars sweeprand sweepthresh \
    sweepvars target terminateint ternary ternaryeffort ternarymaxadd ternarymaxeff \
    ternarymineff ternaryocclim ternaryreleff ternaryrounds ternarythresh tier1limit \
    tier1minglue tier2limit tier2minglue transred transredeffort transredmaxeff transredmineff \
    transredreleff verbose veripb vivify vivifycalctier vivifydemote vivifyeffort vivifyflush \
    vivifyinst vivifyirred vivifyirredeff vivifymaxeff vivifymineff vivifyonce vivifyredeff \
    vivifyreleff vivifyretry vivifyschedmax vivifythresh vivifytier1 vivifytier1eff vivifytier2 \
    vivifytier2eff vivifytier3 vivifytier3eff walk walkeffort walkfullocc walkmaxeff walkmineff \
    walknonstable walkredundant walkreleff warmup";

/// Those that the configuration `plain` turns off.
pub const PREPROCESSING: &CStr = c"\
    block compact condition congruence cover decompose deduplicate eagersubsume elim factor \
    factorunbump fastelim flush inprobing inprocessing instantiate preprocesslight probe subsume \
    sweep ternary transred vivify vivifydemote";

pub fn words(list: &'static CStr) -> impl Iterator<Item = &'static str> {
    list.to_str().unwrap_or_default().split(' ')
}
