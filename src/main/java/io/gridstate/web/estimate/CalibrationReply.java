package io.gridstate.web.estimate;

import io.gridstate.estimator.Calibration;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

@Schema(name = "Calibration", description = "What the frames so far say of a parameter in `estimateParameters`.")
public record CalibrationReply(
        String name,
        double value,
        double std,

        @Schema(description = "The lower end of the 95 % interval, which need not be symmetric.")
        double low,

        double high,

        @Schema(
                description =
                        "Whether the data has at least halved the prior's width. If not, the value is mostly the prior.")
        boolean determined) {

    public static List<CalibrationReply> of(List<Calibration> parameters) {
        return parameters.stream()
                .map(p -> new CalibrationReply(p.name(), p.value(), p.std(), p.low(), p.high(), p.determined()))
                .toList();
    }
}
