package io.gridstate.estimator;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Variable;
import io.gridstate.filter.PlainSaUkf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A recording from the test resources, with its session body and whatever it expects. */
public final class ReferenceCase {
    private final JsonNode json;
    private final DeviceType device;
    private final double[] times;
    private final double[][] inputs;
    private final double[][] outputs;
    private final double[] noSetPoints;

    public ReferenceCase(JsonNode json) {
        this.json = json;
        device = DeviceCatalogue.load()
                .find(json.at("/session/deviceType").asString())
                .orElseThrow();
        times = json.get("frames")
                .valueStream()
                .mapToDouble(frame -> frame.get("t").asDouble())
                .toArray();
        inputs = signals(device.schema().inputs());
        outputs = signals(device.schema().outputs());
        noSetPoints = new double[device.schema().setPoints().size()];
        Arrays.fill(noSetPoints, Double.NaN);
    }

    /** By a name such as {@code oracle/gfm-sa-ukf-30}. */
    public static ReferenceCase load(String name) {
        return new ReferenceCase(
                JsonMapper.shared().readTree(ReferenceCase.class.getResourceAsStream("/" + name + ".json")));
    }

    public JsonNode json() {
        return json;
    }

    public int frames() {
        return times.length;
    }

    public EstimatorSettings.Builder settings() {
        JsonNode session = json.get("session");
        return EstimatorSettings.of(device)
                .method(Method.of(session.path("method").asString("")).orElse(Method.DEFAULT))
                .hz(session.at("/base/hz").asDouble(60))
                .parameters(numbers(session.path("parameters")))
                .inputNoise(noise(session.at("/noise/input")))
                .outputNoise(noise(session.at("/noise/output")))
                .initialState(numbers(session.at("/initial/state")));
    }

    private static CovarianceSetting noise(JsonNode stated) {
        return stated.isMissingNode() ? null : new CovarianceSetting.Scalar(stated.asDouble());
    }

    public List<Estimate> run(Estimator estimator) {
        EstimatorState state = estimator.newState();
        List<Estimate> estimates = new ArrayList<>();
        for (int k = 0; k < frames(); k++) {
            estimates.add(step(estimator, state, k, true));
        }
        return estimates;
    }

    public Estimate step(Estimator estimator, EstimatorState state, int k, boolean fullCovariance) {
        return estimator.step(
                state, k == 0 ? 0 : times[k] - times[k - 1], inputs[k], outputs[k], noSetPoints, fullCovariance);
    }

    /** Returns the NIS. */
    public double step(PlainSaUkf filter, int k) {
        filter.predict(inputs[k - 1], times[k] - times[k - 1]);
        return filter.correct(inputs[k], outputs[k]);
    }

    public static double[] array(JsonNode node) {
        return node.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    private double[][] signals(List<Variable> names) {
        return IntStream.range(0, times.length)
                .mapToObj(k -> names.stream()
                        .mapToDouble(name ->
                                json.get("frames").get(k).get(name.name()).asDouble())
                        .toArray())
                .toArray(double[][]::new);
    }

    private static Map<String, Double> numbers(JsonNode node) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        node.properties()
                .forEach(entry -> numbers.put(entry.getKey(), entry.getValue().asDouble()));
        return numbers;
    }
}
