package io.gridstate.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.JSHandle;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class YourDataTest extends ConsoleTest {
    private static final Path HISTORIAN = Path.of("http-examples/historian.csv");

    @BeforeEach
    void openView() {
        open("#/data");
    }

    @Test
    void aDroppedExportIsConfirmedPlottedAndDownloaded() throws IOException {
        drop("historian.csv", Files.readString(HISTORIAN));
        assertThat(named("Signal in [11] G9:VPHM")).hasValue("v_mag");
        assertThat(named("Voltage unit")).hasValue("V-LN");

        button("Estimate").click();
        assertThat(place()).hasText("t = 0.00 to 1.47 s after 03/14/2024 09:26:53.000 · 45 frames");
        assertThat(named("Events")).containsText("grid-disturbance");
        assertThat(named("Warnings")).containsText("base-guessed");
        assertThat(bluePixels("omega_oc")).isGreaterThan(1000);

        page.getByText("Channels, device and units").click();
        named("Rating, MVA").fill("1100");
        named("Line voltage, kV").fill("22.5");
        assertThat(button("Download CSV")).isHidden();
        button("Estimate").click();
        Download download = page.waitForDownload(() -> button("Download CSV").click());
        assertThat(named("Warnings")).not().containsText("base-guessed");
        assertThat(download.suggestedFilename()).isEqualTo("historian-estimates.csv");
        assertThat(Files.readString(download.path()))
                .hasLineCount(46)
                .isEqualTo(api().accept("text/csv")
                        .multiPart("file", HISTORIAN.toFile())
                        .multiPart("session", """
                                {"deviceType": "gfm", "base": {"mva": 1100, "kv": 22.5},
                                 "units": {"voltage": "V-LN", "current": "A"},
                                 "channels": {"v_mag": "[11] G9:VPHM", "v_ang": "[12] G9:VPHA",
                                              "i_mag": "[13] G9:IPHM", "i_ang": "[14] G9:IPHA"}}""")
                        .post("/estimations")
                        .asString());
    }

    @Test
    void aShiftABaseAndAStartReachTheService() {
        choose(
                "run.csv",
                IntStream.range(0, 30)
                        .mapToObj(k -> k / 30.0 + ",1.02,14,1.6,42\n")
                        .collect(Collectors.joining("", "t,VM,VA,IM,IA\n", "")));
        assertThat(named("Frequency, Hz")).hasClass("guess");
        named("Rating, MVA").fill("200");
        named("Data’s base, MVA").fill("100");
        named("Current shift, °").fill("-30");
        page.getByText("Time and file format").click();
        named("Start of relative times").fill("2024-03-14T10:15:00Z");

        button("Estimate").click();
        assertThat(place()).containsText("after 2024-03-14T10:15:00Z");
        assertThat(page.locator("aside pre")).containsText("\"dataMva\": 100");
        assertThat(page.locator("aside pre")).containsText("\"currentShift\": -30");
    }

    @Test
    void columnsNamedInMarkupAreShownAsTextAndMappedByHand() {
        List<String> signals = List.of("v_r", "v_i", "i_r", "i_i");
        String header = "t,%1$s0,%1$s1,%1$s2,%1$s3\n".formatted(MARKUP);
        String rows = IntStream.range(0, 60)
                .mapToObj(k -> k / 30.0 + ",1.02,0.07," + (k < 40 ? "0.81,0.03\n" : "0,0\n"))
                .collect(Collectors.joining());
        choose(MARKUP + ".csv", header + rows);
        assertThat(row("Columns", MARKUP)).hasCount(4);
        assertThat(page.locator(".about")).containsText(MARKUP + ".csv");

        button("Estimate").click();
        assertThat(alert()).containsText(MARKUP + "0");
        acceptRefusals(400);

        for (int k = 0; k < signals.size(); k++) {
            named("Signal in " + MARKUP + k).selectOption(signals.get(k));
        }
        button("Estimate").click();
        assertThat(row("Statuses", "offline")).isVisible();
        assertThat(named("Warnings")).containsText("offline-frames");
        assertThat(reading("Timeline")).hasText("20 frames flagged");
    }

    @Test
    void theHalvesOfAComtradeRecordMayComeOneAfterTheOther() {
        var cfg = new StringBuilder("Plant,Relay,1999\n6,6A,0D\n");
        for (int c = 0; c < 6; c++) {
            String channel = c < 3 ? "V%2$s,%2$s,,V,1" : "I%2$s,%2$s,,A,0.1";
            cfg.append(("%d," + channel + ",0,0,-99999,99999,1,1,P\n").formatted(c + 1, "ABC".charAt(c % 3)));
        }
        cfg.append("50\n1\n1000,500\n14/03/2024,09:26:53.000000\n14/03/2024,09:26:53.000000\nASCII\n1\n");
        var dat = new StringBuilder();
        for (int k = 0; k < 500; k++) {
            dat.append(k + 1).append(',').append(1000 * k);
            for (int c = 0; c < 6; c++) {
                dat.append(',')
                        .append(Math.round((c < 3 ? 17963 : 3000) * Math.cos(2 * Math.PI * (k / 20.0 - c / 3.0))));
            }
            dat.append('\n');
        }

        choose("fault.cfg", cfg.toString());
        assertThat(alert()).containsText("wrong-files");
        acceptRefusals(400);
        choose("fault.dat", dat.toString());
        assertThat(named("Signal in VA")).hasValue("va");
        assertThat(named("Frequency, Hz")).hasValue("50");

        button("Estimate").click();
        assertThat(place()).containsText("after 2024-03-14T09:26:53.020Z · 23 frames");
        assertThat(named("Warnings")).containsText("phasors-estimated");
    }

    private void choose(String name, String text) {
        page.waitForFileChooser(() -> button("Choose a file").click())
                .setFiles(new FilePayload(name, "text/plain", text.getBytes(UTF_8)));
    }

    private void drop(String name, String text) {
        JSHandle files = page.evaluateHandle("""
                ([name, text]) => {
                    const transfer = new DataTransfer();
                    transfer.items.add(new File([text], name));
                    return transfer;
                }""", List.of(name, text));
        page.getByText("Drop a recording here").dispatchEvent("drop", Map.of("dataTransfer", files));
    }
}
