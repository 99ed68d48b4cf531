package io.gridstate.web;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.gridstate.ingest.Timestamp;
import io.gridstate.ingest.Warning;
import io.gridstate.session.Estimates;
import io.gridstate.session.FrameEstimate;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** @param fullCovariance whether it was asked for, so that a table's columns do not depend on its rows */
@Schema(name = "Estimates")
record EstimatesReply(
        @ArraySchema(arraySchema = @Schema(description = "The order of `state`, `variance` and `covariance`."))
        List<String> stateNames,

        @ArraySchema(arraySchema = @Schema(description = "The order of `innovation`."))
        List<String> outputNames,

        List<Estimate> estimates,
        Summary summary,
        List<Warning> warnings,
        @JsonIgnore boolean fullCovariance) {

    @SuppressWarnings("ArrayRecordComponent") // One for each frame: written out, never copied or compared.
    record Estimate(
            Timestamp t,

            @Schema(
                    description = "`initial`: the filter starts here. `ok`: predicted and corrected."
                            + " `predicted`: a measurement is missing. `waiting`: no frame to start from yet."
                            + " `duplicate`: sent before; this is the stored estimate. `late`: at or before the"
                            + " clock, with no stored estimate. More may be added.",
                    example = "ok")
            String status,

            @ArraySchema(arraySchema = @Schema(description = "Null when `waiting` or `late`.", nullable = true))
            double @Nullable [] state,

            @ArraySchema(arraySchema = @Schema(description = "The covariance's diagonal.", nullable = true))
            double @Nullable [] variance,

            @ArraySchema(arraySchema = @Schema(description = "With `covariance=full`; the history does not keep it."))
            @JsonInclude(JsonInclude.Include.NON_NULL)
            double @Nullable [][] covariance,

            @ArraySchema(arraySchema = @Schema(description = "Measured minus predicted outputs.", nullable = true))
            double @Nullable [] innovation,

            @Schema(description = "Normalized innovation squared; null without a correction.", nullable = true)
            @Nullable
            Double nis) {

        static Estimate of(FrameEstimate e) {
            return new Estimate(
                    e.t(),
                    e.status(),
                    orNull(e.state()),
                    orNull(e.variance()),
                    e.covariance(),
                    orNull(e.innovation()),
                    orNull(e.nis()));
        }
    }

    @Schema(description = "Covers all frames, also with `estimates=last`.")
    record Summary(
            int frames,

            @Schema(description = "Near the number of outputs when model and noise fit the data.", nullable = true)
            @Nullable
            Double meanNis,

            @Schema(description = "How many frames have each status.")
            Map<String, Integer> statuses) {}

    static EstimatesReply of(Estimates result, boolean fullCovariance) {
        var summary = result.summary();
        return new EstimatesReply(
                result.stateNames(),
                result.outputNames(),
                result.estimates().stream().map(Estimate::of).toList(),
                new Summary(summary.frames(), orNull(summary.meanNis()), summary.statuses()),
                result.warnings(),
                fullCovariance);
    }

    private static double @Nullable [] orNull(double[] values) {
        return values.length == 0 ? null : values;
    }

    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
