package io.gridstate.study;

import io.gridstate.device.Parameter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes down one plant's trace: its values at each frame, and its terminal signals as a PMU's window averages them. */
final class Recorder {
    /** The window is the triangle of a P-class PMU (IEC/IEEE 60255-118-1): two cycles wide, centred on the frame. */
    static final double HALF_WINDOW = 1 / Scenario.HZ;

    private final Plant plant;
    private final double[] times;
    private final double[][] states;
    private final double[][] setPoints;
    private final boolean[] online;
    private final Signals instant;
    private final Signals windowed;
    private final double[] lastInput;
    private final double[] lastOutput;
    private double lastTime = Double.NEGATIVE_INFINITY;
    private int firstOpenWindow;

    /** The plant must be at rest, as it has been for all time. */
    Recorder(Plant plant, double[] times) {
        this.plant = plant;
        this.times = times;
        int frames = times.length;
        states = new double[frames][];
        setPoints = new double[frames][];
        online = new boolean[frames];
        instant = new Signals(new double[frames][], new double[frames][]);
        windowed = new Signals(new double[frames][plant.u.length], new double[frames][plant.z.length]);
        lastInput = plant.u.clone();
        lastOutput = plant.z.clone();
        follow(0);
    }

    void sample(int frame) {
        List<Parameter> parameters = plant.schema().setPoints();
        states[frame] = plant.x.clone();
        setPoints[frame] = parameters.stream().mapToDouble(plant.context::get).toArray();
        online[frame] = plant.isOnline();
        instant.inputs()[frame] = plant.u.clone();
        instant.outputs()[frame] = plant.z.clone();
    }

    /** Adds the time since the last call to every window that covers some of it. */
    void follow(double t) {
        while (firstOpenWindow < times.length && times[firstOpenWindow] + HALF_WINDOW <= lastTime) {
            firstOpenWindow++;
        }
        for (int k = firstOpenWindow; k < times.length && times[k] - HALF_WINDOW < t; k++) {
            double weight = weightBefore(t - times[k]) - weightBefore(lastTime - times[k]);
            addMean(windowed.inputs()[k], weight, lastInput, plant.u);
            addMean(windowed.outputs()[k], weight, lastOutput, plant.z);
        }
        lastTime = t;
        System.arraycopy(plant.u, 0, lastInput, 0, lastInput.length);
        System.arraycopy(plant.z, 0, lastOutput, 0, lastOutput.length);
    }

    Trace trace() {
        Map<String, Double> parameters = new LinkedHashMap<>();
        plant.schema()
                .parameters()
                .forEach(parameter -> parameters.put(parameter.name(), plant.initialValue(parameter)));
        return new Trace(
                plant.name,
                plant.type,
                Collections.unmodifiableMap(parameters),
                times,
                states,
                setPoints,
                online,
                instant,
                windowed);
    }

    /** The share of the triangle's area that lies before this offset from its centre. */
    private static double weightBefore(double offset) {
        double fromEdge = Math.max(0, 1 - Math.abs(offset) / HALF_WINDOW);
        return offset < 0 ? fromEdge * fromEdge / 2 : 1 - fromEdge * fromEdge / 2;
    }

    private static void addMean(double[] sum, double weight, double[] a, double[] b) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * (a[i] + b[i]) / 2;
        }
    }
}
