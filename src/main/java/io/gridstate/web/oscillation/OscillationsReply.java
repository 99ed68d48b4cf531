package io.gridstate.web.oscillation;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.oscillation.EnergyFlow;
import io.gridstate.monitor.oscillation.Forcing;
import io.gridstate.monitor.oscillation.MachineEntry;
import io.gridstate.monitor.oscillation.Oscillation;
import io.gridstate.monitor.oscillation.OscillationAnalysis;
import io.gridstate.monitor.oscillation.SourceSearch;
import io.gridstate.web.Replies;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@Schema(name = "Oscillations")
record OscillationsReply(
        @Nullable Stretch analysed,

        @ArraySchema(arraySchema = @Schema(description = "The strongest first; empty if none stands out of the noise."))
        List<Mode> modes,

        List<Warning> warnings) {

    @Schema(name = "AnalysedStretch", description = "Null if there were too few frames.", nullable = true)
    record Stretch(
            @Schema(description = "`ringdown` or `ambient`.", example = "ambient")
            String approach,

            Timestamp from,
            Timestamp to,
            double frameRate,

            @Schema(description = "The slowest mode that the stretch can show, in Hz.")
            double lowestFrequency,

            @Schema(description = "Half the frame rate. A faster oscillation appears folded below it.")
            double nyquistFrequency) {}

    @Schema(name = "OscillationMode")
    record Mode(
            @Schema(description = "In Hz.") double frequency,
            double frequencyStd,

            @Schema(description = "0.05 is 5 %; negative if the swing grows.")
            double dampingRatio,

            double dampingRatioStd,

            @Schema(description = "Whether it neither dies away nor grows.")
            boolean sustained,

            @Schema(description = "Its part of the signals' swings and noise together.")
            double share,

            @Schema(description = "Peak values by signal, in pu and rad; in a ringdown, at its start.")
            Map<String, Double> amplitudes,

            @Nullable Flow energyFlow,
            @Nullable Injection forcing) {

        static Mode of(Oscillation mode) {

            EnergyFlow flow = mode.flow();
            return new Mode(
                    mode.frequency(),
                    mode.frequencyStd(),
                    mode.dampingRatio(),
                    mode.dampingRatioStd(),
                    mode.sustained(),
                    mode.share(),
                    mode.amplitudes(),
                    flow == null ? null : Flow.of(flow),
                    Injection.of(mode.forcing()));
        }
    }

    @Schema(
            name = "EnergyFlow",
            description = "The dissipating energy flow out of the device. Null without a phasor terminal.",
            nullable = true)
    record Flow(
            @Schema(description = "In pu·rad/s; positive feeds the oscillation.")
            double rate,

            @Schema(nullable = true) @Nullable Double std,

            @Schema(description = "`source`, `sink` or `undetermined`.", example = "sink")
            String role) {

        static Flow of(EnergyFlow flow) {
            return new Flow(flow.rate(), Replies.orNull(flow.std()), flow.role().id());
        }
    }

    @Schema(
            name = "Forcing",
            description = "Whether the device makes its swing itself. Null unless the oscillation is sustained and the"
                    + " model can rest at the mean power.",
            nullable = true)
    record Injection(
            @Schema(description = "Whether the device forces the oscillation: `score` is above 0.5.")
            boolean present,

            @Schema(
                    description = "The evidence for that, as log-odds. Null if the swing rules the device out.",
                    nullable = true)
            @Nullable
            Double score,

            @Schema(description = "Of what the model as it stands leaves unexplained, in pu.")
            double amplitude,

            @Schema(description = "Of the whole swing.") double share,

            @Nullable Entry entry) {

        static @Nullable Injection of(@Nullable Forcing forcing) {
            return forcing == null
                    ? null
                    : new Injection(
                            forcing.present(),
                            Replies.orNull(forcing.score()),
                            forcing.amplitude(),
                            forcing.share(),
                            Entry.of(forcing.entry()));
        }
    }

    @Schema(
            name = "OscillationEntry",
            description = "For a machine that forces the oscillation: where it enters, and the share of it that each"
                    + " path alone can account for.",
            nullable = true)
    record Entry(
            @Schema(description = "`exciter`, `governor` or `undetermined`.", example = "governor")
            String path,

            double exciter,
            double governor) {

        static @Nullable Entry of(@Nullable MachineEntry entry) {
            return entry == null ? null : new Entry(entry.path().id(), entry.exciter(), entry.governor());
        }
    }

    @Schema(name = "OscillationSource")
    record Source(
            @Schema(description = "In Hz; null if no oscillation is sustained.", nullable = true) @Nullable
            Double frequency,

            @Schema(
                    description = "The id of the session that is the source; null unless the evidence singles one out.",
                    nullable = true)
            @Nullable
            String source,

            @Schema(description = "`source-found`, `outside-these-devices` or `cannot-tell`.", example = "source-found")
            String verdict,

            @Schema(description = "The verdict's grounds, and what to do next.")
            String reason,

            @ArraySchema(arraySchema = @Schema(description = "The likeliest source first."))
            List<Suspect> sessions,

            List<Warning> warnings) {

        static Source of(SourceSearch search) {
            List<Suspect> suspects = search.devices().stream()
                    .map(d -> new Suspect(d.name(), d.amplitude(), Flow.of(d.flow()), Injection.of(d.forcing())))
                    .toList();
            return new Source(
                    search.frequency(),
                    search.source(),
                    search.finding().verdict().id(),
                    search.finding().reason(),
                    suspects,
                    search.warnings());
        }
    }

    @Schema(name = "OscillationSuspect")
    record Suspect(
            String id,

            @Schema(description = "Of its active power, in pu.")
            double amplitude,

            Flow energyFlow,
            @Nullable Injection forcing) {}

    static OscillationsReply of(OscillationAnalysis found) {
        OscillationAnalysis.Stretch s = found.stretch();
        return new OscillationsReply(
                s == null
                        ? null
                        : new Stretch(s.approach().id(), s.from(), s.to(), s.frameRate(), s.lowest(), s.nyquist()),
                found.modes().stream().map(Mode::of).toList(),
                found.warnings());
    }
}
