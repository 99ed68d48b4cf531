package io.gridstate.web;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The form that Swagger UI shows for an upload. {@link Payloads} reads the parts, whatever they are called. */
public record Upload(
        @Schema(
                type = "string",
                format = "binary",
                description =
                        "A table, JSON, a workbook, a MATLAB file, or a COMTRADE .cff or .cfg; gzip and zip too. Tables in several parts of this name are joined on their time.",
                requiredMode = Schema.RequiredMode.REQUIRED)
        String file,

        @Schema(type = "string", format = "binary", description = "The .dat that goes with a .cfg.") @Nullable
        String dat) {}
