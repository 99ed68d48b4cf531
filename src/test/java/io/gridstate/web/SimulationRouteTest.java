package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SimulationRouteTest extends ServiceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                                                      | gfm    | 91
            {'device': 'G10', 'frameRate': 60, 'pmuWindow': true, 'noise': 0.001}   | gfl    | 181
            {'device': 'G1', 'parameters': {'H': 3}, 'noise': 0, 'firstFrame': 0.01} | sm     | 90
            {'device': 'G1', 'deviceType': 'genrou', 'loadNoise': 0.01}             | genrou | 91
            {'scenario': 'smib', 'frameRate': 25, 'duration': 2}                    | smib   | 51
            {'scenario': 'infinite-bus', 'deviceType': 'sm'}                        | sm     | 91
            """)
    void theReplyMakesASessionThatFollowsTheTruth(String request, String type, int frames) {
        JsonNode simulation = simulate(request);
        assertThat(simulation.at("/session/deviceType").asString()).isEqualTo(type);
        assertThat(simulation.get("session").has("method")).isFalse();

        JsonNode estimates = measure(
                        session(simulation.get("session").toString()), "{'frames': " + simulation.get("frames") + "}")
                .get("estimates");

        JsonNode angle =
                simulation.get("truth").get(simulation.at("/stateNames/0").asString());
        assertThat(angle).hasSize(frames);
        assertThat(estimates).hasSize(frames);
        double meanSquare = IntStream.range(0, frames)
                .mapToDouble(k -> Math.pow(
                        estimates.get(k).at("/state/0").asDouble()
                                - angle.get(k).asDouble(),
                        2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare)).isLessThan(0.03);
    }

    @Test
    void theSeedDecidesTheNoiseAndNothingElse() {
        JsonNode first = simulate("{'duration': 0.7, 'seed': 5}");
        JsonNode other = simulate("{'duration': 0.7, 'seed': 6}");

        assertThat(simulate("{'duration': 0.7, 'seed': 5}").equals(first)).isTrue();
        assertThat(other.get("frames").equals(first.get("frames"))).isFalse();
        assertThat(other.get("truth").equals(first.get("truth"))).isTrue();
    }

    @Test
    void eventsReachTheFramesAndTheTruth() {
        JsonNode simulation = simulate("""
                {'frameRate': 10, 'duration': 0.4, 'noise': 0, 'setPointsInFrames': true, 'events': [
                  {'type': 'set-point-step', 'change': 0.01, 'start': 0.1},
                  {'type': 'load-step', 'bus': 29, 'mvar': 300, 'start': 0.2},
                  {'type': 'device-trip', 'start': 0.3}]}""");

        JsonNode frames = simulation.get("frames");
        assertThat(frames.at("/1/p_ref").asDouble() - frames.at("/0/p_ref").asDouble())
                .isCloseTo(0.01, within(1e-12));
        assertThat(simulation.at("/truth/omega_oc/1").asDouble()).isCloseTo(1.001, within(1e-7));
        assertThat(frames.at("/2/v_i").asDouble())
                .isGreaterThan(frames.at("/1/v_i").asDouble() + 0.05);
        assertThat(frames.at("/3/i_r").asDouble()).isZero();
        assertThat(simulation.at("/truth/omega_oc/3").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'scenario': 'ieee-39'}                                   | unknown-name        | scenario
            {'device': 'G11'}                                         | unknown-name        | device
            {'deviceType': 'gmf'}                                     | unknown-device-type | deviceType
            {'deviceType': 'smib'}                                    | invalid-scenario    | deviceType
            {'duration': 61}                                          | out-of-range        | duration
            {'frameRate': 0}                                          | out-of-range        | frameRate
            {'firstFrame': 4}                                         | out-of-range        | firstFrame
            {'noise': -1}                                             | out-of-range        | noise
            {'pmuWindow': 'yes'}                                      | wrong-type          | pmuWindow
            {'scenario': 'smib', 'loadNoise': 0.01}                   | invalid-scenario    | loadNoise
            {'parameters': {'kp': 0.1}}                               | unknown-name        | parameters.kp
            {'parameters': {'k_p': null}}                             | wrong-type          | parameters.k_p
            {'parameters': {'i_max': 0.3}}                            | no-steady-state     | parameters
            {'scenario': 'infinite-bus', 'deviceType': 'smib', 'parameters': {'p_ref': 4}} | no-steady-state | parameters
            {'events': [null]}                                        | wrong-type          | events[0]
            {'events': [{}]}                                          | missing-field       | events[0].type
            {'events': [{'type': 'falt'}]}                            | unknown-name        | events[0].type
            {'events': [{'type': 'fault'}]}                           | missing-field       | events[0].bus
            {'events': [{'type': 'fault', 'bus': 3, 'x': 0}]}         | out-of-range        | events[0].x
            {'events': [{'type': 'fault', 'bus': 3, 'mw': 5}]}        | unknown-field       | events[0].mw
            {'events': [{'type': 'fault', 'bus': 3, 'start': 5}]}     | out-of-range        | events[0].start
            {'events': [{'type': 'line-trip', 'from': 2, 'to': 30}]}  | invalid-event       | events[0]
            """)
    void badRequestsAreRefusedByField(String request, String code, String field) {
        JsonNode problem = problem(sending(request).post("/simulations"), 400, code);

        assertThat(problem.get("field").asString()).isEqualTo(field);
    }

    @Test
    void aSystemThatRunsAwayIsNamed() {
        JsonNode problem = problem(
                sending("{'parameters': {'kp_c': 0, 'ki_v': 5000}}").post("/simulations"), 422, "simulation-diverged");

        assertThat(problem.get("detail").asString()).contains("t = ", "unstable");
    }

    private JsonNode simulate(String request) {
        return body(sending(request).post("/simulations"), 200);
    }
}
