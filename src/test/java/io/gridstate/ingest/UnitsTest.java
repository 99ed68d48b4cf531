package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On 100 MVA and 20 kV, one per unit is 11547.005 V from line to neutral, and 2886.751 A. */
class UnitsTest {
    private static final String PHASES = "t,va_mag,va_ang,vb_mag,vb_ang,vc_mag,vc_ang,i_mag,i_ang";
    private static final String POLAR = "t,v_mag,v_ang,i_mag,i_ang";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v_mag,v_ang,i_mag,i_ang | 11547.005,30,1443.376,-3960          | V-LN  | A  | deg | pu | out
            v_mag,v_ang,i_mag,i_ang | 20,0.52359878,1.443376,3.14159265    | kV-LL | kA | rad | pu | in
            v_r,v_i,i_r,i_i         | 10,5.7735027,1443.376,0              | kV-LN | A  | deg | pu | out
            v_mag,v_ang,p,q         | 20000,390,43301.27,25000             | V-LL  | pu | deg | kW | out
            v_mag,v_ang,p,q         | 1,30,-43.30127,-25                   | pu    | pu | deg | MW | in
            vab_mag,vab_ang,vbc_mag,vbc_ang,i_r,i_i | 20,60,20,-60,0.5,0   | kV-LN | pu | deg | pu | out
            vca_mag,vca_ang,vbc_mag,vbc_ang,i_r,i_i | 20,180,20,-60,0.5,0  | kV-LL | pu | deg | pu | out
            vca_mag,vca_ang,vab_mag,vab_ang,i_r,i_i | 1,180,1,60,0.5,0     | pu    | pu | deg | pu | out
            va_mag,va_ang,vb_mag,vb_ang,vc_mag,vc_ang,ia_mag,ia_ang,ib_mag,ib_ang,ic_mag,ic_ang | 1.1,30,1,270,0.9,150,0.5,0,0.5,-120,0.5,120 | pu | pu | deg | pu | out
            """)
    void everyFormGivesTheSameTerminalInATableAndInFrames(
            String names, String cells, String voltage, String current, String angle, String power, String direction) {
        String[] fields = names.split(",", -1);
        String frame = IntStream.range(0, fields.length)
                .mapToObj(k -> "\"" + fields[k] + "\": " + cells.split(",", -1)[k])
                .collect(Collectors.joining(", "));
        for (String body : List.of("t," + names + "\n0," + cells, "{\"frames\": [{\"t\": 0, " + frame + "}]}")) {
            Frames frames =
                    rated().units(voltage, current, angle, power, direction).read(body);
            assertThat(Reader.values(frames, 0))
                    .containsExactly(new double[] {Math.sqrt(0.75), 0.5, 0.5, 0}, within(1e-6));
        }
    }

    @Test
    void perUnitDataComesFromItsOwnBaseAndTheCurrentIsShifted() {
        Frames frames = new Reader()
                .base(200, 20, 60)
                .dataMva(100)
                .currentShift(-90)
                .read("t,v_r,v_i,i_r,i_i,p_ref\n0,1,0,0,1.6,1.5");
        double[] values = new double[5];
        frames.copy(0, 0, values);
        assertThat(values).containsExactly(new double[] {1, 0, 0.8, 0, 0.75}, within(1e-12));
    }

    @Test
    void aPowerSetPointIsInTheUnitOfPower() {
        double[] setPoint = new double[1];
        rated().units(null, null, null, "MW", null)
                .read("t,v_r,v_i,p,q,p_ref\n0,1,0,80,0,75")
                .copy(0, 4, setPoint);
        assertThat(setPoint[0]).isCloseTo(0.75, within(1e-12));
    }

    @Test
    void unitsNeedTheirBase() {
        new Reader().units("kV-LL", null, null, null, null).refuses(Reader.HEADER, "missing-field", "base.kv");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            20,40,1440,30    | kV-LN | A  | the values fit `kV-LL`
            11547,40,1440,30 | kV-LN | A  | the values fit `V-LN`
            11.55,40,1440,30 | V-LN  | A  | the values fit `kV-LN`
            11.55,40,0.5,30  | pu    | pu | the values fit `kV-LN`
            66,40,1440,30    | kV-LL | A  | would have to be about 66
            20,40,1440,30    | kV-LL | kA | `units.current`, which is `kA`
            """)
    void aWrongScaleIsRefusedWithTheLikelySetting(String cells, String voltage, String current, String words) {
        rated().units(voltage, current, null, null, null)
                .discardingAbsurd()
                .refuses(Reader.table(POLAR, 20, row -> cells), "nameplate-mismatch", "line 2", words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            11.55,40,1440,30 | voltage-off-nameplate | the values fit `kV-LN`
            4,40,9000,-40    | voltage-off-nameplate | Unless the whole batch lies in a disturbance
            20,40,1440,210   | absorbs-power         | `units.currentDirection` to `in`
            20,40,1.44,30    | current-off-nameplate | Unless the device is idle
            20,0.7,1440,0.5  | angle-unit-doubtful   | `units.angle` to `rad`
            """)
    void whatADeviceMightDoIsOnlyAWarning(String cells, String code, String words) {
        Frames frames = rated().units("kV-LL", "A", null, null, null).read(Reader.table(POLAR, 20, row -> cells));
        assertThat(frames.warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo(code);
            assertThat(warning.message()).contains(words);
        });
    }

    @Test
    void aFaultInAStreamThatHasProvedItsUnitsIsNoNews() {
        Reader reader = new Reader();
        reader.read(Reader.table(Reader.HEADER, 10, row -> "1,0,0.8,0"));
        String fault = Reader.table(Reader.HEADER, 10, row -> "0.001,0,0,-5").replace("\n0.", "\n1.");
        assertThat(reader.read(fault).warnings()).isEmpty();
    }

    @Test
    void threePhasesProveTheirOrderAndTheUnitOfTheirAngles() {
        new Reader()
                .refuses(
                        Reader.table(PHASES, 9, row -> "1,0,1,120,1,-120,1,0"),
                        "nameplate-mismatch",
                        "swap phases b and c");
        new Reader()
                .refuses(
                        Reader.table(PHASES, 9, row -> "1,0,1,-2.094,1,2.094,1,0"),
                        "nameplate-mismatch",
                        "`units.angle`");
        new Reader()
                .units(null, null, "rad", null, null)
                .refuses(Reader.table(PHASES, 9, row -> "1,0,1,-120,1,120,1,0"), "nameplate-mismatch", "`units.angle`");
        assertThat(new Reader()
                        .read(Reader.table(PHASES, 9, row -> "0.7,0,1,-120,1,120,1,0"))
                        .warnings())
                .anyMatch(warning ->
                        warning.code().equals("unbalance") && warning.message().contains("typically 0.1 pu"));
    }

    @Test
    void aHeadersUnitIsHeldAgainstTheSettings() {
        assertThat(Reader.codes(new Reader().read("t,v_mag,v_ang [rad],i_r,i_i\n0,1,0.3,1,0")))
                .containsExactly("unit-mismatch");
    }

    @Test
    void aStrayAbsurdValueIsMissingInAnySplitOrElseRefused() {
        String table = Reader.table(Reader.HEADER, 12, row -> row == 11 ? "1e30,0,1,0" : "1,0,1,0");
        new Reader().refuses(table, "out-of-range", "line 13, column `v_r`");

        Frames whole = new Reader().discardingAbsurd().read(table);
        Reader reader = new Reader().discardingAbsurd();
        reader.read(table.substring(0, table.indexOf("0.22,")));
        Frames alone = reader.read(Reader.HEADER + table.substring(table.indexOf("0.22,")));
        assertThat(Reader.values(whole, 11))
                .containsExactly(Double.NaN, 0, 1, 0)
                .containsExactly(Reader.values(alone, 0));
        assertThat(Reader.codes(whole)).contains("values-discarded");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,9,1,0,32768   | 0    | frames-flagged
            1,9,1,0,0x4000  | 0x0  | frames-flagged
            1,9,1,0,8000    | 0000 | frames-flagged
            1,9,1,0,-16384  | 0    | frames-flagged
            0,0,0,0,0       | 0    | dropouts
            -9999,9,1,0,0   | 0    | values-discarded
            """)
    void aFrameThatIsNoMeasurementIsMissing(String cells, String good, String code) {
        Frames frames =
                new Reader().read(Reader.table(POLAR + ",stat", 3, row -> row == 1 ? cells : "1,9,1,0," + good));
        assertThat(Reader.values(frames, 0)[0]).isPositive();
        assertThat(Reader.values(frames, 1)[0]).isNaN();
        assertThat(Reader.codes(frames)).contains(code);
    }

    @Test
    void aPmuThatLostItsClockIsStillUsed() {
        Frames frames = new Reader().read("t,v_r,v_i,i_r,i_i,stat\n0,1,0,1,0,8192");
        assertThat(Reader.values(frames, 0)).containsExactly(1, 0, 1, 0);
        assertThat(Reader.codes(frames)).containsExactly("radix-assumed", "clock-unsynchronized");
    }

    private static Reader rated() {
        return new Reader().base(100, 20, 60);
    }
}
