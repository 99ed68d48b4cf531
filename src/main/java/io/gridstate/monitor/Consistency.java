package io.gridstate.monitor;

import static io.gridstate.monitor.sample.Evidence.text;

import io.gridstate.estimator.Status;
import io.gridstate.monitor.Health.Check;
import io.gridstate.monitor.Health.Verdict;
import io.gridstate.monitor.event.EventKind;
import io.gridstate.monitor.event.EventLog;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.ChiSquare;
import io.gridstate.monitor.sample.Memory;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tests behind a session's {@link Health}. A right filter's whitened innovations are independent standard normals,
 * which is tested over a window that moves on by whole blocks. The innovations cannot show that the covariance has
 * grown useless, so that is tested on its own.
 */
final class Consistency extends Memory {
    private static final int BLOCKS = 6;
    private static final int BLOCK_FRAMES = 50;
    private static final int FEWEST_FRAMES = 20;

    /** Standard deviations at which a state says nothing that an engineer did not know: 11°, 0.6 Hz at 60, a half. */
    private static final double USELESS_ANGLE = 0.2;

    private static final double USELESS_SPEED = 0.01;
    private static final double USELESS_SHARE = 0.5;

    /** A block's sums: of frames, of the NIS, of products with the innovation before, then of each innovation. */
    private static final int FRAMES = 0;

    private static final int NIS = 1;
    private static final int LAGGED = 2;
    private static final int SUM = 3;

    private final MonitorSettings settings;
    private final int width;
    private double[] blocks;
    private double[] lastInnovation;
    private int block;
    private boolean estimated;
    private boolean lost;
    private double spread;
    private int widest;

    Consistency(MonitorSettings settings) {
        this.settings = settings;
        width = SUM + settings.outputs;
        blocks = new double[BLOCKS * width];
        lastInnovation = new double[settings.outputs];
    }

    void observe(Sample s) {
        lost = s.estimate.status() == Status.LOST;
        estimated = s.estimate.state().length > 0;
        if (estimated) {
            measureSpread(s.estimate.state(), s.estimate.variance());
        }
        if (!s.isCorrected() || s.estimate.nis() > Float.MAX_VALUE) {
            Arrays.fill(lastInnovation, 0);
            return;
        }
        if (blocks[block * width + FRAMES] >= BLOCK_FRAMES) {
            block = (block + 1) % BLOCKS;
            Arrays.fill(blocks, block * width, (block + 1) * width, 0);
        }
        int at = block * width;
        blocks[at + FRAMES]++;
        blocks[at + NIS] += s.estimate.nis();
        for (int i = 0; i < lastInnovation.length; i++) {
            double innovation = s.estimate.whitenedInnovation()[i];
            blocks[at + LAGGED] += innovation * lastInnovation[i];
            blocks[at + SUM + i] += innovation;
            lastInnovation[i] = innovation;
        }
    }

    private void measureSpread(double[] state, double[] variance) {
        double largest = 0;
        for (int i : settings.modelled) {
            double useless = settings.schema.isAngle(i)
                    ? USELESS_ANGLE
                    : i == settings.speed ? USELESS_SPEED : USELESS_SHARE * Math.max(1, Math.abs(state[i]));
            double squared = variance[i] / (useless * useless);
            if (squared > largest) {
                largest = squared;
                widest = i;
            }
        }
        spread = Math.sqrt(Math.min(largest, Float.MAX_VALUE));
    }

    Health health(EventLog log) {
        int frames = (int) total(FRAMES);
        Check nis = null;
        Check bias = null;
        Check whiteness = null;
        if (frames >= FEWEST_FRAMES) {
            int degrees = frames * settings.outputs;
            ChiSquare.Bounds bounds = ChiSquare.bounds(degrees);
            nis = new Check(total(NIS) / frames, bounds.lower() / frames, bounds.upper() / frames);
            double squaredSum = 0;
            for (int i = 0; i < settings.outputs; i++) {
                squaredSum += total(SUM + i) * total(SUM + i);
            }
            bias = new Check(
                    squaredSum / frames, 0, ChiSquare.bounds(settings.outputs).oneSided());
            double bound = ChiSquare.NORMAL_BOUND / Math.sqrt(degrees);
            whiteness = new Check(total(NIS) > 0 ? total(LAGGED) / total(NIS) : 0, -bound, bound);
        }
        Judgement judgement = judge(log, nis, bias, whiteness);
        List<EventKind> ongoing =
                Arrays.stream(EventKind.values()).filter(log::isOngoing).toList();
        return new Health(
                judgement.verdict(),
                judgement.message(),
                frames,
                nis,
                bias,
                whiteness,
                estimated ? new Check(spread, 0, 1) : null,
                estimated ? settings.schema.stateNames().get(widest) : null,
                ongoing,
                log.raised());
    }

    private record Judgement(Verdict verdict, String message) {}

    /** The gravest finding comes first. */
    private Judgement judge(EventLog log, @Nullable Check nis, @Nullable Check bias, @Nullable Check whiteness) {
        if (log.isSensorOut()) {
            return new Judgement(Verdict.BLIND, "Measurements are missing or frozen, or were a moment ago.");
        }
        if (log.isDeviceOut()) {
            return new Judgement(Verdict.BLIND, "The device carries no current, so its terminals say nothing of it.");
        }
        if (estimated && spread > 1) {
            return new Judgement(
                    Verdict.UNINFORMATIVE,
                    "The interval of `%s` is too wide to be of use, whatever the NIS says."
                            .formatted(settings.schema.stateNames().get(widest)));
        }
        if (lost || log.isOngoing(EventKind.MODEL_MISMATCH)) {
            return new Judgement(Verdict.INCONSISTENT, "The model does not explain the data; see the events.");
        }
        if (nis == null || bias == null || whiteness == null) {
            return new Judgement(Verdict.UNKNOWN, "Too few frames to tell.");
        }
        if (nis.value() > nis.upper()) {
            return new Judgement(
                    Verdict.INCONSISTENT,
                    "The mean NIS is %s, above its bound of %s: the intervals may be too narrow."
                            .formatted(text(nis.value()), text(nis.upper())));
        }
        if (!bias.passes()) {
            return new Judgement(
                    Verdict.INCONSISTENT, "The innovations keep to one side: the estimates may be biased.");
        }
        // With the noise overstated the filter is sluggish, and its small innovations are bound to be correlated.
        if (nis.value() < nis.lower()) {
            return new Judgement(
                    Verdict.CAUTIOUS,
                    "The mean NIS is %s, below its bound of %s: the data is quieter than the filter allows for."
                            .formatted(text(nis.value()), text(nis.lower())));
        }
        if (whiteness.value() < whiteness.lower()) {
            return new Judgement(
                    Verdict.CAUTIOUS,
                    "The innovations alternate in sign: the filter allows for more motion than there is, and follows"
                            + " the noise a little.");
        }
        if (!whiteness.passes()) {
            return new Judgement(
                    Verdict.INCONSISTENT,
                    "The innovations are correlated from frame to frame: the model misses something, or the noise is"
                            + " not white.");
        }
        return new Judgement(Verdict.HEALTHY, "The data fits the model and its stated noise.");
    }

    private double total(int sum) {
        double total = 0;
        for (int b = 0; b < BLOCKS; b++) {
            total += blocks[b * width + sum];
        }
        return total;
    }

    Consistency copy() {
        Consistency copy = (Consistency) shallowCopy();
        copy.blocks = blocks.clone();
        copy.lastInnovation = lastInnovation.clone();
        return copy;
    }

    @Override
    public void exchange(Archive archive) {
        archive.numbers("blocks", blocks);
        if (total(FRAMES) < 0 || total(FRAMES) > BLOCKS * BLOCK_FRAMES) {
            throw new IllegalArgumentException("the monitor's window holds an impossible number of frames");
        }
        archive.numbers("lastInnovation", lastInnovation);
        block = archive.index("block", block, BLOCKS - 1);
        estimated = archive.flag("estimated", estimated);
        lost = archive.flag("lost", lost);
        spread = archive.number("spread", spread);
        widest = archive.index("widest", widest, settings.schema.states().size() - 1);
    }
}
