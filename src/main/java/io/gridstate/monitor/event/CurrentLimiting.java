package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/**
 * The controls ask for more current than the limiter passes. Anti-windup keeps the demand so close to the limit that the
 * estimate alone is often undecided, so a measured current at the limit counts too.
 */
final class CurrentLimiting extends Detector {
    private static final double PROBABLE = 0.9;
    private static final double POSSIBLE = 0.05;
    private static final double AT_THE_LIMIT = 0.99;

    /** The frames' probabilities must add up to this, in odds: one sure frame, two at the limit, or three probable ones. */
    private static final double ENOUGH = Math.log(500);

    private double logOdds;
    private double probability;
    private double highestCurrent;

    @Override
    public void observe(Sample s, EventLog log) {
        double p = s.estimate.limiting();
        boolean atTheLimit = p > POSSIBLE && s.current > AT_THE_LIMIT * s.settings.currentLimit;
        if ((p > PROBABLE || atTheLimit) && s.isUsable()) {
            double weight = Math.max(Math.log(p / (1 - p)), atTheLimit ? ENOUGH / 2 : 0);
            logOdds = Math.min(ENOUGH, (inEpisode() ? logOdds : 0) + weight);
            probability = Math.max(inEpisode() ? probability : 0, p);
            highestCurrent = Math.max(inEpisode() ? highestCurrent : 0, s.current);
            mark(s.t);
            if (logOdds >= ENOUGH) {
                raise(EventKind.CURRENT_LIMITING, s, log);
            }
        }
        endAfter(isRaised() ? 1 : 0.1, s, log);
    }

    @Override
    String message(MonitorSettings settings) {
        return "The controls ask for more current than `i_max` allows; the terminal current reached "
                + Evidence.text(highestCurrent) + " pu.";
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence().with("probability", probability).with("currentMax", highestCurrent);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "limiting");
        logOdds = archive.number("logOdds", logOdds);
        probability = archive.number("probability", probability);
        highestCurrent = archive.number("highestCurrent", highestCurrent);
    }
}
