package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class BadInputTest extends ServiceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'parameters': {'kp': 0.05}                  | unknown-name          | parameters.kp         | did you mean `k_p`
            'parameters': {'l_f': -1}                   | out-of-range          | parameters.l_f        | -1
            'parameters': {'k_p': 'NaN'}                | wrong-type            | parameters.k_p        | a number, not a string
            'parameters': {'k_p': NaN}                  | out-of-range          | parameters.k_p        | finite
            'parameters': {'k_p': 1e999}                | out-of-range          | parameters.k_p        | finite
            'parameters': {'k_p': null}                 | wrong-type            | parameters.k_p        | leave it out
            'parameters': {'k_p': {}}                   | wrong-type            | parameters.k_p        | not an object
            'parameters': {'k_p': 0.1, 'k_p': 0.2}      | duplicate-field       | parameters.k_p        | twice
            'parameters': [1]                           | wrong-type            | parameters            | an object
            'paramters': {}                             | unknown-field         | paramters             | did you mean `parameters`
            'deviceType': 'gfl'                         | duplicate-field       | deviceType            | twice
            'method': 'saukf'                           | unknown-method        | method                | did you mean `sa-ukf`
            'method': 7                                 | wrong-type            | method                | a string
            'id': 'a/b'                                 | invalid-id            | id                    | letters
            'noise': 1e-4                               | wrong-type            | noise                 | input, output, process
            'noise': ''                                 | wrong-type            | noise                 | an object
            'noise': {'outptu': 1e-4}                   | unknown-field         | noise.outptu          | did you mean `output`
            'noise': {'output': 0}                      | not-positive-definite | noise.output          | positive
            'noise': {'output': true}                   | wrong-type            | noise.output          | a matrix
            'noise': {'output': [1, 1]}                 | wrong-type            | noise.output[0]       | row
            'noise': {'output': [[1, 2], [2, 1]]}       | not-positive-definite | noise.output          | positive definite
            'noise': {'output': [[1, 0], [0, null]]}    | wrong-type            | noise.output[1][1]    | not null
            'noise': {'input': [[1]]}                   | wrong-size            | noise.input           | 2 by 2
            'noise': {'process': {'omega': 1}}          | unknown-name          | noise.process.omega   | omega_oc
            'initial': {'state': {'theta': 0}}          | unknown-name          | initial.state.theta   | theta_oc
            'base': {'hz': 0}                           | out-of-range          | base.hz               | must be from
            'history': {'frames': -1}                   | out-of-range          | history.frames        | between 0 and
            'history': {'frames': 1.5}                  | out-of-range          | history.frames        | whole number
            'estimateParameters': {'k_p': {}}           | missing-field         | estimateParameters.k_p.std | required
            """)
    void refusesABadSettingByName(String setting, String code, String field, String words) {
        int before = get("/sessions?size=1").get("total").asInt();

        JsonNode problem =
                problem(sending("{'deviceType': 'gfm', " + setting + "}").post("/sessions"), 400, code);

        assertThat(problem.get("field").asString()).isEqualTo(field);
        assertThat(problem.get("detail").asString()).contains(words);
        assertThat(get("/sessions?size=1").get("total").asInt()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                       | missing-body        | missing-body
            null                     | missing-body        | wrong-type
            {}                       | missing-field       | missing-field
            {'deviceType': 'gmf'}    | unknown-device-type | unknown-field
            {'frames': {}}           | unknown-field       | wrong-type
            {'frames': []} {}        | unknown-field       | malformed-json
            {'deviceType': 'sm'} {}  | malformed-json      | unknown-field
            {                        | malformed-json      | malformed-json
            t,v_r                    | malformed-json      | malformed-json
            """)
    void refusesABodyOfTheWrongShape(String body, String asSession, String asBatch) {
        problem(sending(body).post("/sessions"), 400, asSession);
        problem(sending(body).post(gfmSession() + "/measurements"), 400, asBatch);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'v_r': 1}                        | missing-timestamp | frames[1].t     | missing
            {'t': null}                       | missing-timestamp | frames[1].t     | missing
            {'t': NaN}                        | invalid-timestamp | frames[1].t     | seconds
            {'t': 1740830400000}              | invalid-timestamp | frames[1].t     | milliseconds
            {'t': 'noon'}                     | invalid-timestamp | frames[1].t     | ISO-8601
            {'t': true}                       | wrong-type        | frames[1].t     | not true
            {'t': '2025-03-01T12:00:00Z'}     | mixed-time-forms  | frames[1].t     | one form
            {'t': 1, 'vr': 1}                 | unknown-signal    | frames[1].vr    | did you mean `v_r`
            {'t': 1, 'v_r': '1.0'}            | wrong-type        | frames[1].v_r   | not a string
            {'t': 1, 'v_r': [1]}              | wrong-type        | frames[1].v_r   | not an array
            {'t': 1, 'v_r': -Infinity}        | out-of-range      | frames[1].v_r   | infinite
            {'t': 1, 'v_r': 1, 'v_r': 2}      | duplicate-field   | frames[1].v_r   | twice
            {'t': 1, 'v_r': 34.5}             | out-of-range      | frames[1].v_r   | 2.0 pu
            {'t': 1, 'i_r': 1350}             | out-of-range      | frames[1].i_r   | 30.0 pu
            {'t': 1, 'p_ref': 800}            | out-of-range      | frames[1].p_ref | between
            null                              | wrong-type        | frames[1]       | an object
            """)
    void refusesABadFrameByNameAndAppliesNoneOfItsBatch(String frame, String code, String field, String words) {
        String session = gfmSession();
        measure(session, steady(0));
        JsonNode before = get(session);
        String batch = steady(0.02).replace("]}", ", " + frame + "]}");

        JsonNode problem = problem(sending(batch).post(session + "/measurements"), 400, code);

        assertThat(problem.get("field").asString()).isEqualTo(field);
        assertThat(problem.get("frame").asInt()).isEqualTo(1);
        assertThat(problem.get("detail").asString()).contains("frames[1]", words);
        assertThat(get(session)).isEqualTo(before);
    }

    @Test
    void refusesABadQueryByName() {
        String session = gfmSession();
        assertField(sending(steady(0)).post(session + "/measurements?covariance=yes"), "invalid-query", "covariance");
        assertField(sending(steady(0)).post(session + "/measurements?estimates=1"), "invalid-query", "estimates");
        assertField(api().get(session + "/estimates?from=noon"), "invalid-query", "from");
        assertField(api().get(session + "/estimates?from=2&to=1"), "out-of-range", "from");
        assertField(api().get("/sessions?size=0"), "invalid-query", "size");
        assertField(api().get("/sessions?page=-1"), "invalid-query", "page");
        assertThat(get(session).get("frames").asInt()).isZero();
    }

    @Test
    void faultsInTheHttpAreProblemsToo() {
        String session = gfmSession();
        String route = session + "/measurements";
        problem(api().accept("text/html").get("/nothing"), 404, "not-found");
        problem(sending("[]").post("/sessions"), 400, "wrong-type");
        problem(api().put(session), 405, "method-not-allowed");
        problem(sending(steady(0)).accept("application/xml").post(route), 406, "not-acceptable");
        problem(api().formParam("deviceType", "gfm").post("/sessions"), 415, "unsupported-media-type");
        problem(api().urlEncodingEnabled(false).get("/sessions/a%2Fb"), 400, "bad-request");
        assertThat(get(session).get("frames").asInt()).isZero();
    }

    private static void assertField(Response reply, String code, String field) {
        assertThat(problem(reply, 400, code).get("field").asString()).isEqualTo(field);
    }
}
