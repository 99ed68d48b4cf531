package io.gridstate.filter;

import static io.gridstate.filter.Layout.PARTS;

import io.gridstate.linalg.Matrix;
import io.gridstate.linalg.RampResponse;

/**
 * The stiffness-aware prediction for a state that holds its own inputs, which move during the interval.
 *
 * <p>As in the paper, f is linearized statistically and solved with one n-by-n exponential. The inputs follow their
 * rates, plus a given path. Beside the prediction comes its response to any other path, so that the correction can
 * weigh many hypotheses of what the inputs did without predicting again.
 */
public final class MovingInputPredictor {
    private final Layout layout;
    private final int n;
    private final int m;
    private final Gaussian noInput = new Gaussian(0);
    private final StatisticalLinearization linearization;
    private final RampResponse ramps;
    private final Matrix fT;
    private final Matrix gT;
    private final Matrix lambdaOmega;
    private final Matrix stageParts;
    private final Matrix stage;
    private final Matrix rateShares;
    private final Matrix rateKicks;
    private final Matrix square;
    private final Matrix transition;
    private final Matrix pathResponse;
    private final Matrix carriedResponse;
    private final double[] pathWeights;
    private final double[] row;
    private final double[] stageStart;
    private final double[] rate;
    private boolean single;

    public MovingInputPredictor(Layout layout, double spread) {
        this.layout = layout;
        n = layout.states();
        m = layout.inputs();
        int size = layout.size();
        linearization = new StatisticalLinearization(layout, spread);
        ramps = new RampResponse(n, m, PARTS);
        fT = new Matrix(n, n);
        gT = new Matrix(m, n);
        lambdaOmega = new Matrix(layout.firstRate(), n);
        stageParts = new Matrix(layout.pathLength(), size);
        stage = new Matrix(size, size);
        rateShares = new Matrix(m, layout.pathLength());
        rateKicks = new Matrix(m, size);
        square = new Matrix(size, size);
        transition = new Matrix(size, size);
        pathResponse = new Matrix(layout.pathLength(), size);
        carriedResponse = new Matrix(layout.pathLength(), size);
        pathWeights = new double[layout.pathLength()];
        row = new double[size];
        stageStart = new double[size];
        rate = new double[n];
    }

    /**
     * Moves the state h seconds on. Its root stays that of the last stage's start, which is as good a spread for the
     * correction's sigma points, and saves a factorization.
     *
     * @param model its f reads the whole state and gives the device's rates
     * @param path what the inputs do beyond their rates
     * @param stages how many times to linearize on the way: 1, 2, 4 or 8
     */
    public void predict(Model model, Gaussian state, Drift drift, double[] path, double h, int stages) {
        int parts = PARTS / stages;
        single = stages == 1;
        if (!single) {
            pathResponse.clear();
        }
        for (int s = 0; s < stages; s++) {
            if (s > 0) {
                state.factor();
            }
            linearize(model, state, h / stages, parts);
            buildStage(drift, h / stages, parts);
            moveMean(state.mean(), drift, path, s * parts, parts);
            moveCovariance(state, drift, h / stages);
            if (s > 0) {
                square.setProduct(transition, stage);
                carriedResponse.setProduct(pathResponse, stage);
                pathResponse.set(carriedResponse);
            }
            if (!single) {
                transition.set(s == 0 ? stage : square);
                pathResponse.setRows(s * parts * m, stageParts, 0, parts * m);
            }
        }
    }

    /** Keeps the last stage of the last prediction, whose model this must still be. */
    public void keep(Model model, KeptLinearization kept) {
        kept.integral.set(ramps.integral());
        kept.rateResponse.setRows(0, stage, layout.firstRate(), m);
        for (int i = n; i < layout.size(); i++) {
            kept.retention[i] = stage.get(i, i);
        }
        for (int r = 0; r < m; r++) {
            kept.rateResponse.set(r, layout.firstRate() + r, 0);
        }
        model.f(stageStart, noInput.mean(), rate);
        for (int i = 0; i < n; i++) {
            kept.rateBias[i] = linearization.meanRate()[i] - rate[i];
        }
    }

    /** Moves a mean through as many stages as the kept prediction had, with the inputs keeping to their rates. */
    public void predictMean(Model model, double[] mean, Drift drift, KeptLinearization kept, int stages) {
        for (int s = 0; s < stages; s++) {
            model.f(mean, noInput.mean(), rate);
            for (int i = 0; i < n; i++) {
                rate[i] += kept.rateBias[i];
            }
            kept.integral.addWeightedRowsTo(mean, rate);
            for (int r = 0; r < m; r++) {
                row[r] = mean[layout.firstRate() + r] - drift.restingRates[r];
            }
            kept.rateResponse.addWeightedRowsTo(mean, row);
            for (int i = n; i < mean.length; i++) {
                mean[i] *= kept.retention[i];
            }
        }
    }

    /** Row i is the change in the prediction for a unit change in element i of the state that it began from. */
    public Matrix transition() {
        return single ? stage : transition;
    }

    /** Row k is the change in the prediction for a unit change in element k of the path. */
    public Matrix pathResponse() {
        return single ? stageParts : pathResponse;
    }

    private void linearize(Model model, Gaussian state, double h, int parts) {
        System.arraycopy(state.mean(), 0, stageStart, 0, stageStart.length);
        linearization.fit(model, state, noInput);
        fT.setRows(0, linearization.fT(), 0, n);
        gT.setRows(0, linearization.fT(), layout.firstInput(), m);
        if (!ramps.compute(fT, gT, h, parts)) {
            throw new DivergenceException("the model's derivatives are not finite");
        }
        stageParts.clear();
        for (int part = 0; part < parts; part++) {
            for (int i = 0; i < m; i++) {
                ramps.parts().getRow((parts - 1 - part) * m + i, row);
                stageParts.setRow(part * m + i, row);
                stageParts.set(part * m + i, layout.firstInput() + i, 1);
            }
        }
    }

    /** The transition: Φ = I + ΛF for the device, ΛG for what f holds fixed, and a ramp for each rate. */
    private void buildStage(Drift drift, double h, int parts) {
        stage.clear();
        stage.addProduct(linearization.fT(), ramps.integral());
        rateShares.clear();
        for (int r = 0; r < m; r++) {
            for (int k = 0; k < parts * m; k++) {
                rateShares.set(r, k, drift.slopes.get(r, k % m) * h / parts);
            }
        }
        rateKicks.setProduct(rateShares, stageParts);
        stage.setRows(layout.firstRate(), rateKicks, 0, m);
        for (int i = 0; i < layout.size(); i++) {
            stage.add(i, i, i < n ? 1 : 1 / (1 + drift.decay[i] * h));
        }
    }

    private void moveMean(double[] mean, Drift drift, double[] path, int firstPart, int parts) {
        ramps.integral().addWeightedRowsTo(mean, linearization.meanRate());
        System.arraycopy(path, firstPart * m, pathWeights, 0, parts * m);
        for (int r = 0; r < m; r++) {
            rateShares.addRowTo(pathWeights, mean[layout.firstRate() + r] - drift.restingRates[r], r, pathWeights);
        }
        stageParts.addWeightedRowsTo(mean, pathWeights);
        for (int i = n; i < mean.length; i++) {
            mean[i] *= stage.get(i, i);
        }
    }

    private void moveCovariance(Gaussian state, Drift drift, double h) {
        // A rate that wanders during the stage has, on average, acted for half of it.
        rateKicks.clear();
        for (int r = 0; r < m; r++) {
            int place = layout.firstRate() + r;
            double deviation = Math.sqrt(drift.rateNoise[r] * h);
            rateKicks.addRows(r, deviation / 2, stage, place, 1);
            rateKicks.set(r, place, deviation);
        }
        square.setUpperProduct(state.root(), stage);
        lambdaOmega.setProduct(linearization.errorSpread(), ramps.integral());

        Matrix p = state.covariance();
        p.setScaled(h, drift.noise);
        p.addTransposedProduct(lambdaOmega, lambdaOmega);
        p.addTransposedProduct(square, square);
        p.addTransposedProduct(rateKicks, rateKicks);
    }
}
