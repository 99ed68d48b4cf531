package io.gridstate.monitor.sample;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What a monitor needs to know of its session's settings. It never changes. */
public final class MonitorSettings {
    public final DeviceSchema schema;
    public final boolean phasor;
    public final int inputs;
    public final int outputs;

    /** Whether the filter judges each sample, so that its accepting one means something. */
    public final boolean gated;

    /** Whether the current answers the voltage at once, as a machine's does and an inverter's cannot. */
    public final boolean machine;

    /** The places of the device's angle and speed in an estimate, or −1. */
    public final int angle;

    public final int speed;

    /** The stated variance of each input, then of each output. */
    public final double[] noise;

    /** For each set point, its place in an estimate or −1, and the value that the user gave or NaN. */
    public final int[] setPointPlaces;

    public final double[] givenSetPoints;

    /** The given values of the parameters that the adaptive filter considers uncertain. */
    public final double[] keyParameters;

    /** The parameter {@code i_max}; infinite if there is none. */
    public final double currentLimit;

    /** The states that the model has an equation for. */
    public final int[] modelled;

    private MonitorSettings(Estimator estimator) {
        EstimatorSettings settings = estimator.settings();
        schema = settings.device().schema();
        phasor = schema.hasPhasorTerminal();
        inputs = schema.inputs().size();
        outputs = schema.outputs().size();
        gated = settings.method() == Method.ADAPTIVE_SA_UKF;
        machine = phasor && answersAtOnce(settings.device(), settings.context());
        angle = Arrays.stream(schema.angleStates()).findFirst().orElse(-1);
        speed = schema.speedState().orElse(-1);
        double[][] inputNoise = settings.inputNoise().toArray();
        double[][] outputNoise = settings.outputNoise().toArray();
        noise = IntStream.range(0, inputs + outputs)
                .mapToDouble(i -> i < inputs ? inputNoise[i][i] : outputNoise[i - inputs][i - inputs])
                .toArray();
        setPointPlaces = schema.setPoints().stream()
                .mapToInt(p -> settings.estimateParameters().containsKey(p.name())
                        ? -1
                        : estimator.stateNames().indexOf(p.name()))
                .toArray();
        givenSetPoints = schema.setPoints().stream()
                .mapToDouble(p -> settings.givenParameters().getOrDefault(p.name(), Double.NaN))
                .toArray();
        keyParameters = schema.uncertainParameters().stream()
                .mapToDouble(settings.context()::get)
                .toArray();
        currentLimit = schema.parameter("i_max").map(settings.context()::get).orElse(Double.POSITIVE_INFINITY);
        modelled = IntStream.range(0, schema.states().size())
                .filter(i -> Arrays.stream(schema.drivenStates()).noneMatch(driven -> driven == i))
                .toArray();
    }

    public static MonitorSettings of(Estimator estimator) {
        return new MonitorSettings(estimator);
    }

    private static boolean answersAtOnce(DeviceType device, Context c) {
        double[] x = device.schema().typicalState();
        double[] powered = new double[2];
        double[] unpowered = new double[2];
        device.h(x, new double[] {1, 0}, c, powered);
        device.h(x, new double[2], c, unpowered);
        return !Arrays.equals(powered, unpowered);
    }
}
