package io.gridstate.monitor.event;

import static io.gridstate.monitor.sample.Evidence.text;

import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.ChiSquare;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Model and data that go on disagreeing. Each half second is scored, in standard deviations, for the size of the
 * innovations, for their bias, and for the distance of a set point or parameter from its given value. Each score feeds a
 * cumulative sum (Page's test). A score is capped, so no single transient can raise the event.
 */
final class Mismatch extends Detector {
    private static final double BLOCK_TIME = 0.5;
    private static final int BLOCK_FRAMES = 10;

    /** A sum gains a block's score less the allowance. Normal scores reach the alarm once in some 1e9 blocks. */
    private static final double ALLOWANCE = 1.25;

    private static final double HIGHEST_SCORE = 4;
    private static final double ALARM = 8;

    /** A frame counts with at most this NIS for each output. */
    private static final double HIGHEST_NIS = 8;

    private static final int SIZE = 0;
    private static final int BIAS = 1;
    private static final int STRAY = 2;

    private double[] sums = new double[3];

    private GivenValues given;

    private @Nullable Timestamp blockStart;
    private double blockTime;
    private int blockFrames;
    private double blockNis;
    private double[] blockSum;

    /** For how many more seconds another event accounts for any misfit. */
    private double excused;

    /** The worst of the episode: the mean NIS, the mean innovation, a step, and a value that strayed, counted from 1. */
    private double worstNis;

    private double worstBias;

    /** Whether it is the test of the bias that has failed, rather than that of the size. */
    private boolean biased;

    private double step;
    private int strayed;
    private double strayedFrom;
    private double strayedTo;

    Mismatch(MonitorSettings settings) {
        given = new GivenValues(settings);
        blockSum = new double[settings.outputs];
    }

    @Override
    public void observe(Sample s, EventLog log) {
        given.tell(s.setPoints);
        if (s.finding == Sample.Finding.UNEXPLAINED_STEP) {
            begin(s.foundFrom, s.t);
            step = Math.max(step, Math.max(s.inputJump, s.outputJump));
            sums[SIZE] = ALARM;
            raise(EventKind.MODEL_MISMATCH, s, log);
        }
        excused = Math.max(excused - s.h, excuse(s, log));
        if (excused > 0 || !s.isUsable() || Double.isNaN(s.estimate.nis())) {
            return;
        }
        blockStart = blockStart == null ? s.t : blockStart;
        blockTime += s.h;
        blockFrames++;
        double nis = s.estimate.nis();
        double highest = HIGHEST_NIS * blockSum.length;
        blockNis += Math.min(nis, highest);
        for (int i = 0; nis < Double.MAX_VALUE && i < blockSum.length; i++) {
            blockSum[i] += s.estimate.whitenedInnovation()[i] * (nis > highest ? Math.sqrt(highest / nis) : 1);
        }
        if (blockTime > BLOCK_TIME - 1e-6 && blockFrames >= BLOCK_FRAMES) {
            judge(blockStart, s, log);
            blockStart = null;
            blockTime = 0;
            blockFrames = 0;
            blockNis = 0;
            Arrays.fill(blockSum, 0);
        }
    }

    /** For how many seconds from now the filter may be forgiven. */
    private static double excuse(Sample s, EventLog log) {
        if (log.isDeviceOut() || log.isOngoing(EventKind.LOSS_OF_SYNCHRONISM)) {
            return 5;
        }
        return log.isSensorOut() ? 1 : s.finding == Sample.Finding.GRID_MOVED ? 0.1 : 0;
    }

    private void judge(Timestamp from, Sample s, EventLog log) {
        double squaredSum = 0;
        for (double sum : blockSum) {
            squaredSum += sum * sum;
        }
        int outputs = blockSum.length;
        int furthest = given.furthest(s.estimate);
        boolean failing = add(SIZE, ChiSquare.normalScore(blockNis, blockFrames * outputs));
        failing |= add(BIAS, ChiSquare.normalScore(squaredSum / blockFrames, outputs));
        failing |= add(STRAY, furthest < 0 ? 0 : given.score(furthest, s.estimate));
        double highest = Math.max(sums[SIZE], Math.max(sums[BIAS], sums[STRAY]));
        if (failing && (!isRaised() || highest >= ALARM)) {
            begin(from, s.t);
            worstNis = Math.max(worstNis, blockNis / blockFrames);
            worstBias = Math.max(worstBias, Math.sqrt(squaredSum) / blockFrames);
            biased = sums[BIAS] > sums[SIZE];
            // What was learnt from one response only fades afterwards.
            if (furthest >= 0 && sums[STRAY] >= ALARM && !(s.settings.driven && strayed > 0)) {
                strayed = furthest + 1;
                strayedFrom = given.given(furthest);
                strayedTo = given.fitted(furthest, s.estimate);
            }
        }
        if (highest >= ALARM) {
            raise(EventKind.MODEL_MISMATCH, s, log);
        } else if (highest == 0) {
            endAfter(0, s, log);
        }
    }

    /** Whether the sum has grown, or stays at its top. */
    private boolean add(int test, double score) {
        double gain = Math.max(-ALLOWANCE, Math.min(score, HIGHEST_SCORE) - ALLOWANCE);
        sums[test] = Math.max(0, Math.min(ALARM, sums[test] + gain));
        return gain > 0;
    }

    private void begin(Timestamp from, Timestamp to) {
        if (!inEpisode()) {
            worstNis = 0;
            worstBias = 0;
            step = 0;
            strayed = 0;
        }
        mark(from, to);
    }

    @Override
    String message(MonitorSettings settings) {
        if (strayed > 0) {
            String fit = "The data fits `%s` = %s, not the %s that was given."
                    .formatted(given.name(strayed - 1), text(strayedTo), text(strayedFrom));
            return fit
                    + (given.isSetPoint(strayed - 1)
                            ? " A changed set point, a wrong parameter, a biased sensor and tampering all look like this."
                            : " Another wrong parameter, a biased sensor and tampering can look like this too. Check the data sheet and its base,"
                                    + " set `transformer` if the PMU is beyond one, or put the parameter in `estimateParameters`.");
        }
        if (step > 0) {
            return ("A measurement stepped by %s pu and stayed there, in a way that the model cannot produce. A change"
                            + " in the device, a biased sensor and tampering all look like this. The filter has started"
                            + " anew from the changed data, so a bias is now in the estimates.")
                    .formatted(text(step));
        }
        if (biased) {
            return ("The innovations keep to one side, by up to %s standard deviations on average. A wrong parameter, a"
                            + " biased sensor and tampering all look like this. Check the parameters and the units.")
                    .formatted(text(worstBias));
        }
        return ("The innovations stay too large: the mean NIS reached %s where %s is expected. A wrong model, more noise"
                        + " than stated and tampering all look like this. Check the device type, the parameters and `noise`.")
                .formatted(text(worstNis), settings.outputs);
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        Evidence evidence = new Evidence()
                .with("meanNis", worstNis > 0 ? worstNis : Double.NaN)
                .with("bias", worstNis > 0 ? worstBias : Double.NaN)
                .with("step", step > 0 ? step : Double.NaN);
        return strayed == 0
                ? evidence
                : evidence.with(given.name(strayed - 1), strayedTo).with("given", strayedFrom);
    }

    @Override
    public Mismatch copy() {
        Mismatch copy = (Mismatch) shallowCopy();
        copy.sums = sums.clone();
        copy.given = given.copy();
        copy.blockSum = blockSum.clone();
        return copy;
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "mismatch");
        archive.numbers("sums", sums);
        given.exchange(archive);
        blockStart = archive.time("blockStart", blockStart);
        blockTime = archive.number("blockTime", blockTime);
        blockFrames = archive.count("blockFrames", blockFrames);
        blockNis = archive.number("blockNis", blockNis);
        archive.numbers("blockSum", blockSum);
        excused = archive.number("excused", excused);
        worstNis = archive.number("worstNis", worstNis);
        worstBias = archive.number("worstBias", worstBias);
        biased = archive.flag("biased", biased);
        step = archive.number("step", step);
        strayed = archive.index("strayed", strayed, given.count());
        strayedFrom = archive.number("strayedFrom", strayedFrom);
        strayedTo = archive.number("strayedTo", strayedTo);
    }
}
