package io.gridstate.filter;

import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * The correction under several hypotheses at once. They share one statistical linearization of the measurement; each
 * gives a Kalman update and its evidence, and the updates are merged into the Gaussian with the mixture's moments.
 * Disagreement between hypotheses thus shows as variance.
 */
public final class MixtureCorrector {
    /** A hypothesis that is less probable than this is dropped, which saves most of the work on a quiet frame. */
    private static final double NEGLIGIBLE = 1e-4;

    /** The noise of a value that was not measured. */
    private static final double UNMEASURED = 1e8;

    private final Gaussian noInput = new Gaussian(0);
    private final UnscentedTransform transform;
    private final Hypothesis[] hypotheses;
    private final Matrix hT;
    private final Matrix baseCovariance;
    private final Matrix baseCross;
    private final Matrix covariance;
    private final Matrix gain;
    private final Matrix shifts;
    private final Matrix loss;
    private final double[] shiftVariance;
    private final double[] innovation;
    private final double[] solved;
    private final double[] shift;
    private final double[] meanShift;
    private final Matrix lastNoise;
    private final double[] basePull;
    private final double[] disturbedPull;
    private int count;

    public MixtureCorrector(Layout layout, int mostHypotheses, double spread) {
        int size = layout.size();
        int d = layout.measured();
        transform = new UnscentedTransform(layout, d, spread);
        hypotheses = new Hypothesis[mostHypotheses];
        Arrays.setAll(hypotheses, j -> new Hypothesis(layout));
        hT = new Matrix(size, d);
        baseCovariance = new Matrix(d, d);
        baseCross = new Matrix(d, size);
        covariance = new Matrix(d, d);
        gain = new Matrix(d, size);
        shifts = new Matrix(mostHypotheses, size);
        loss = new Matrix(d, size);
        shiftVariance = new double[size];
        innovation = new double[d];
        solved = new double[d];
        shift = new double[size];
        meanShift = new double[size];
        lastNoise = new Matrix(d, d);
        basePull = new double[d];
        disturbedPull = new double[d];
    }

    /**
     * Linearizes the measurement around the state, and forgets all hypotheses.
     *
     * @param offset what to add to the state's mean afterwards. A prediction is best linearized where the data will
     *     take it, which need not be its mean.
     * @param y NaN where a value is missing
     */
    public void observe(Model model, Gaussian state, double[] offset, double[] y, Matrix noise) {
        transform.apply(model, Model::h, state, noInput);
        hT.set(transform.stateOdd());
        hT.solveUpper(state.root());
        baseCross.setTransposedProduct(hT, state.covariance());
        baseCovariance.setProduct(baseCross, hT);
        baseCovariance.addTransposedProduct(transform.even(), transform.even());
        baseCovariance.add(1, noise);
        lastNoise.set(noise);

        System.arraycopy(transform.mean(), 0, innovation, 0, y.length);
        hT.addWeightedRowsTo(innovation, offset);
        for (int i = 0; i < offset.length; i++) {
            state.mean()[i] += offset[i];
        }
        for (int i = 0; i < y.length; i++) {
            boolean missing = Double.isNaN(y[i]);
            innovation[i] = missing ? 0 : y[i] - innovation[i];
            baseCovariance.add(i, i, missing ? UNMEASURED : 0);
        }
        count = 0;
    }

    /** Keeps the last observation, which must have been complete and without an offset, and one disturbance of it. */
    public void keep(Model model, double[] mean, Disturbance disturbance, KeptLinearization kept) {
        kept.covariance.setSum(1, baseCovariance, -1, lastNoise);
        kept.cross.set(baseCross);
        kept.disturbedCovariance.set(disturbance.seenCovariance);
        kept.disturbedCross.set(disturbance.crossCovariance);
        model.h(mean, noInput.mean(), solved);
        for (int i = 0; i < solved.length; i++) {
            kept.measurementBias[i] = transform.mean()[i] - solved[i];
        }
    }

    /**
     * As {@link #observe} and {@link #define}, from what was kept. Hypotheses of that one disturbance can then be weighed,
     * and {@link #correctMean} applies them.
     */
    public void observe(
            Model model, double[] mean, double[] y, Matrix noise, Disturbance disturbance, KeptLinearization kept) {
        baseCovariance.setSum(1, kept.covariance, 1, noise);
        disturbance.seenCovariance.set(kept.disturbedCovariance);
        model.h(mean, noInput.mean(), innovation);
        for (int i = 0; i < y.length; i++) {
            innovation[i] = y[i] - innovation[i] - kept.measurementBias[i];
        }
        count = 0;
    }

    /** Adds the mixture's mean correction, from what was kept. */
    public void correctMean(double[] mean, Disturbance disturbance, KeptLinearization kept) {
        Arrays.fill(basePull, 0);
        Arrays.fill(disturbedPull, 0);
        for (int j = 0; j < count; j++) {
            Hypothesis hypothesis = hypotheses[j];
            if (hypothesis.share > 0) {
                System.arraycopy(hypothesis.whitened, 0, solved, 0, solved.length);
                hypothesis.innovationRoot.backSubstitute(solved);
                double variance = hypothesis.varianceOf(disturbance);
                for (int i = 0; i < solved.length; i++) {
                    basePull[i] += hypothesis.share * solved[i];
                    disturbedPull[i] += hypothesis.share * variance * solved[i];
                }
            }
        }
        kept.cross.addWeightedRowsTo(mean, basePull);
        kept.disturbedCross.addWeightedRowsTo(mean, disturbedPull);
    }

    /** Writes Kᵀ, averaged over the mixture. */
    public void meanGain(Matrix result) {
        result.clear();
        for (int j = 0; j < count; j++) {
            if (hypotheses[j].share > 0) {
                halfGain(hypotheses[j]);
                gain.solveUpper(hypotheses[j].innovationRoot);
                result.add(hypotheses[j].share, gain);
            }
        }
    }

    /** Hᵀ. */
    public Matrix hT() {
        return hT;
    }

    /** The mean square of the innovation's elements in [from, to). */
    public double meanSquare(int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += innovation[i] * innovation[i];
        }
        return sum / (to - from);
    }

    /** How measured value j changes with element i of the state. */
    public double sensitivity(int i, int j) {
        return hT.get(i, j);
    }

    /** Defines a disturbance for this frame: each row of {@code causes} weighs the rows of {@code response}. */
    public void define(Disturbance disturbance, Matrix causes, Matrix response) {
        disturbance.set(causes, response, hT);
    }

    /** A new member of the mixture, to be described and then {@linkplain #weigh weighed}. */
    public Hypothesis add(double prior) {
        return hypotheses[count++].reset(prior);
    }

    /** Finds a hypothesis's evidence. It need not be a member. */
    public Hypothesis weigh(Hypothesis hypothesis) {
        covariance.set(baseCovariance);
        for (int k = 0; k < hypothesis.count; k++) {
            covariance.add(hypothesis.variances[k], hypothesis.disturbances[k].seenCovariance);
        }
        for (int i = 0; i < innovation.length; i++) {
            covariance.add(i, i, hypothesis.extraNoise[i]);
            hypothesis.whitened[i] = innovation[i];
        }
        if (!hypothesis.innovationRoot.setCholesky(covariance)) {
            throw new DivergenceException("the innovation covariance is no longer positive definite");
        }
        double density = hypothesis.prior;
        for (int i = 0; i < innovation.length; i++) {
            density /= hypothesis.innovationRoot.get(i, i);
        }
        hypothesis.logEvidence = Math.log(density) - hypothesis.innovationRoot.whiten(hypothesis.whitened) / 2;
        return hypothesis;
    }

    /** Gives the members their weights, and returns the most probable. */
    public Hypothesis decide() {
        Hypothesis best = hypotheses[0];
        for (int j = 1; j < count; j++) {
            best = hypotheses[j].logEvidence > best.logEvidence ? hypotheses[j] : best;
        }
        if (!Double.isFinite(best.logEvidence)) {
            throw new DivergenceException("the innovation is not finite");
        }
        double total = 0;
        for (int j = 0; j < count; j++) {
            double odds = Math.exp(hypotheses[j].logEvidence - best.logEvidence);
            hypotheses[j].weight = odds < NEGLIGIBLE ? 0 : odds;
            total += hypotheses[j].weight;
        }
        for (int j = 0; j < count; j++) {
            hypotheses[j].weight /= total;
            hypotheses[j].share = hypotheses[j].weight;
        }
        return best;
    }

    /** Lets one member make the whole update, where the others would make nearly the same. The weights stay. */
    public void settleOn(Hypothesis member) {
        for (int j = 0; j < count; j++) {
            hypotheses[j].share = hypotheses[j].equals(member) ? 1 : 0;
        }
    }

    public int count() {
        return count;
    }

    public Hypothesis member(int j) {
        return hypotheses[j];
    }

    /** Writes the posterior mean of the weights of a disturbance's rows. */
    public void posterior(Disturbance disturbance, double[] weights) {
        Arrays.fill(weights, 0);
        for (int j = 0; j < count; j++) {
            addPull(
                    hypotheses[j],
                    hypotheses[j].weight * hypotheses[j].varianceOf(disturbance),
                    disturbance.seen,
                    weights);
        }
    }

    /** Writes Hᵀ·S⁻¹·ν. The covariance of anything with the prediction, times this, is its posterior shift. */
    public void pull(double[] result) {
        Arrays.fill(result, 0);
        for (int j = 0; j < count; j++) {
            addPull(hypotheses[j], hypotheses[j].weight, hT, result);
        }
    }

    private void addPull(Hypothesis hypothesis, double factor, Matrix seen, double[] result) {
        if (factor > 0) {
            System.arraycopy(hypothesis.whitened, 0, solved, 0, solved.length);
            hypothesis.innovationRoot.backSubstitute(solved);
            for (int i = 0; i < solved.length; i++) {
                solved[i] *= factor;
            }
            seen.addRowProductsTo(result, solved);
        }
    }

    /** Adds the disturbances to the state's covariance, each as far as it is believed. It is not factored anew. */
    public void disturb(Gaussian state) {
        for (int j = 0; j < count; j++) {
            for (int k = 0; k < hypotheses[j].count; k++) {
                hypotheses[j].disturbances[k].meanVariance += hypotheses[j].share * hypotheses[j].variances[k];
            }
        }
        for (int j = 0; j < count; j++) {
            for (int k = 0; k < hypotheses[j].count; k++) {
                Disturbance disturbance = hypotheses[j].disturbances[k];
                if (disturbance.meanVariance > 0) {
                    disturbance.scaled.setScaled(disturbance.meanVariance, disturbance.rows);
                    state.covariance().addTransposedProduct(disturbance.scaled, disturbance.rows);
                    disturbance.meanVariance = 0;
                }
            }
        }
    }

    /** Conditions the {@linkplain #disturb disturbed} state on the measurement. It is not factored anew. */
    public void correct(Gaussian state) {
        Matrix p = state.covariance();
        Arrays.fill(meanShift, 0);
        for (int i = 0; i < shift.length; i++) {
            shiftVariance[i] = p.get(i, i);
        }
        for (int j = 0; j < count; j++) {
            if (hypotheses[j].share > 0) {
                update(j, p);
            }
        }
        for (int i = 0; i < shift.length; i++) {
            shiftVariance[i] -= p.get(i, i);
            state.mean()[i] += meanShift[i];
        }
        addDisagreement(p);
    }

    /** The variance of the last correction of element i, if the model is right. */
    public double shiftVariance(int i) {
        return shiftVariance[i];
    }

    /** Leaves (K·S^½)ᵀ in {@code gain}. */
    private void halfGain(Hypothesis hypothesis) {
        gain.set(baseCross);
        for (int k = 0; k < hypothesis.count; k++) {
            gain.add(hypothesis.variances[k], hypothesis.disturbances[k].crossCovariance);
        }
        gain.solveUpperTransposed(hypothesis.innovationRoot);
    }

    /** One hypothesis's Kalman update. */
    private void update(int j, Matrix p) {
        Hypothesis hypothesis = hypotheses[j];
        halfGain(hypothesis);
        Arrays.fill(shift, 0);
        gain.addWeightedRowsTo(shift, hypothesis.whitened);
        shifts.setRow(j, shift);
        shifts.addRowTo(meanShift, hypothesis.share, j, meanShift);
        loss.setScaled(-hypothesis.share, gain);
        p.addTransposedProduct(loss, gain);
    }

    private void addDisagreement(Matrix p) {
        int used = 0;
        for (int j = 0; j < count; j++) {
            if (hypotheses[j].share > 0) {
                shifts.addRowTo(meanShift, -1, j, shift);
                shifts.setRow(used++, Math.sqrt(hypotheses[j].share), shift);
            }
        }
        if (used > 1) {
            p.addTransposedProduct(shifts, shifts, used);
        }
    }
}
