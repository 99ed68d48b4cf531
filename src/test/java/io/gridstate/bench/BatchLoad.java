package io.gridstate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.Recording;
import io.gridstate.ServiceProcess;
import io.gridstate.device.DeviceCatalogue;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.factory.Estimators;
import java.io.IOException;
import java.util.Arrays;

/** One long batch through HTTP, with every estimate returned, against the bare filter on the same frames in turn. */
final class BatchLoad {
    private static final int FRAMES = 10_000;
    private static final int WARM_UP_ROUNDS = 25;
    private static final int ROUNDS = 15;
    private static final int LONG_ROUNDS = 3;

    private final ServiceProcess service;
    private final Method method;
    private final Estimator estimator;

    BatchLoad(ServiceProcess service, Method method) {
        this.service = service;
        this.method = method;
        estimator = Estimators.of(
                EstimatorSettings.of(DeviceCatalogue.load().find("gfm").orElseThrow())
                        .method(method)
                        .build());
    }

    void report() throws IOException {
        byte[] batch = Load.STREAM.batch(0, FRAMES).getBytes(UTF_8);
        double[] bare = new double[ROUNDS];
        double[] served = new double[ROUNDS];
        double[] ratios = new double[ROUNDS];
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            int k = Math.max(0, round);
            bare[k] = bareSeconds();
            served[k] = servedSeconds(batch);
            ratios[k] = bare[k] / served[k];
        }
        byte[] longBatch = Load.STREAM.batch(0, 10 * FRAMES).getBytes(UTF_8);
        double[] longer = new double[LONG_ROUNDS];
        for (int round = 0; round < LONG_ROUNDS; round++) {
            longer[round] = servedSeconds(longBatch);
        }
        System.out.printf(
                "batch, gfm, %s: bare %.1f us a frame, through HTTP %.1f us: %.0f %% of the bare rate (medians of %d);"
                        + " ten times the frames take %.1f times as long%n",
                method.id(),
                1e6 * median(bare) / FRAMES,
                1e6 * median(served) / FRAMES,
                100 * median(ratios),
                ROUNDS,
                median(longer) / median(served));
    }

    private double bareSeconds() {
        double[] inputs = new double[2];
        double[] outputs = new double[2];
        double[] setPoints =
                new double[estimator.settings().device().schema().setPoints().size()];
        Arrays.fill(setPoints, Double.NaN);
        EstimatorState state = estimator.newState();
        long start = System.nanoTime();
        for (int k = 0; k < FRAMES; k++) {
            System.arraycopy(Load.STREAM.values(k), 0, inputs, 0, 2);
            System.arraycopy(Load.STREAM.values(k), 2, outputs, 0, 2);
            estimator.step(state, 1.0 / Recording.RATE, inputs, outputs, setPoints, false);
        }
        return 1e-9 * (System.nanoTime() - start);
    }

    private double servedSeconds(byte[] batch) throws IOException {
        service.post("sessions", "{\"id\": \"long\", \"deviceType\": \"gfm\", \"method\": \"" + method.id() + "\"}")
                .expect(201);
        long start = System.nanoTime();
        Load.post(service, "sessions/long/measurements", batch);
        double seconds = 1e-9 * (System.nanoTime() - start);
        service.send("DELETE", "sessions/long", null).expect(204);
        return seconds;
    }

    private static double median(double[] values) {
        return Load.percentile(values, 50);
    }
}
