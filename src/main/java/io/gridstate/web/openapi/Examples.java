package io.gridstate.web.openapi;

/** What Swagger UI's "Try it out" sends. Each works as it stands, in any order and any number of times. */
public final class Examples {
    public static final String SESSION_ID = "swagger-example";

    public static final String PLAIN_SESSION = """
            {"deviceType": "gfm"}""";

    public static final String TUNED_SESSION = """
            {"deviceType": "gfm", "method": "sa-ukf", "parameters": {"k_p": 0.05, "p_ref": 0.8},
             "noise": {"input": 1e-4, "output": 1e-4, "process": {"omega_oc": 1e-5}},
             "initial": {"covariance": 1e-5}, "base": {"hz": 60}, "history": {"frames": 600}}""";

    public static final String BATCH = """
            {"frames": [
              {"t": 0.0, "v_r": 1.024, "v_i": 0.070, "i_r": 0.808, "i_i": 0.034},
              {"t": 0.02, "v_r": 1.027, "v_i": 0.066, "i_r": 0.815, "i_i": 0.029},
              {"t": 0.04, "v_r": 1.021, "v_i": 0.073, "i_r": 0.801, "i_i": 0.041}]}""";

    public static final String TABLE = """
            t,v_r,v_i,i_r,i_i
            0.06,1.024,0.070,0.808,0.034
            0.08,1.027,0.066,0.815,0.029
            0.10,1.021,0.073,0.801,0.041
            """;

    private Examples() {}
}
