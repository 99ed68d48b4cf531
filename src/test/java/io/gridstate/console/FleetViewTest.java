package io.gridstate.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Route;
import io.restassured.specification.RequestSpecification;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.test.context.TestPropertySource;

/** On a service of its own, which needs a key and holds no other test's sessions. */
@TestPropertySource(
        properties = {
            "gridstate.access.write-keys=" + FleetViewTest.WRITE_KEY,
            "gridstate.access.read-keys=" + FleetViewTest.READ_KEY
        })
class FleetViewTest extends ConsoleTest {
    static final String WRITE_KEY = "a-write-key-for-the-console";
    static final String READ_KEY = "a-read-key-for-the-console";

    private final Random noise = new Random(1);

    @Override
    RequestSpecification api() {
        return super.api().header("X-API-Key", WRITE_KEY);
    }

    @AfterEach
    void removeSessions() {
        api().get("/sessions").jsonPath().getList("sessions.id").forEach(id -> api().delete("/sessions/" + id));
    }

    @Test
    void aKeyOpensTheFleetAndASessionIsFollowedToItsEnd() {
        open("#/fleet");
        giveKey("not-a-key-of-this-service");
        assertThat(alert()).containsText("invalid-key");
        giveKey(READ_KEY);
        assertThat(page.getByText("No sessions yet")).isVisible();

        post("/sessions", "{\"id\": \"unit-9\", \"deviceType\": \"gfm\"}");
        feed(0, 60, 0.81);
        page.reload();
        assertThat(button("Key: read")).isVisible();
        assertThat(row("Sessions", "unit-9")).containsText(health());
        row("Sessions", "unit-9").locator("a").press("Enter");
        assertThat(place()).containsText("60 frames");
        assertThat(bluePixels("omega_oc")).isGreaterThan(1000);

        feed(60, 90, 0);
        assertThat(place()).containsText("90 frames");
        assertThat(reading("Timeline")).hasText("offline");
        assertThat(named("Events")).containsText("device-offline");
        assertThat(named("Health")).containsText(health());
        assertThat(row("Sessions", "unit-9")).containsText("device-offline");
        assertThat(row("Sessions", "unit-9")).containsText("receiving");
        assertThat(row("Sessions", "unit-9").locator("td"))
                .hasCount(named("Sessions").locator("th").count());

        api().delete("/sessions/unit-9");
        assertThat(alert()).containsText("session-not-found");
        acceptRefusals(404);
    }

    /** The service allows no such id, so its list is altered on the way. */
    @Test
    void anIdThatHoldsMarkupIsShownAsText() {
        post("/sessions", "{\"id\": \"plain\", \"deviceType\": \"gfm\"}");
        String list = api().get("/sessions").asString().replace("plain", MARKUP);
        page.route("**/sessions?*", route -> route.fulfill(new Route.FulfillOptions().setBody(list)));
        open("#/fleet");
        giveKey(READ_KEY);

        assertThat(named("Sessions").locator("a")).hasText(MARKUP);
        named("Sessions").locator("a").click();
        assertThat(named("Live session").locator("h2")).hasText(MARKUP);
        assertThat(alert()).containsText("session-not-found");
        acceptRefusals(404);
    }

    @Test
    void theDemonstrationFeedsASessionAndTakesItAway() {
        open("#/fleet");
        giveKey(WRITE_KEY);
        button("Start a demonstration").click();
        assertThat(row("Statuses", "Predicted, then corrected")).isVisible();

        button("Stop and delete the demonstration").click();
        assertThat(page.getByText("No sessions yet")).isVisible();
        assertThat(api().get("/sessions").jsonPath().getInt("total")).isZero();
    }

    private void giveKey(String key) {
        named("API key").fill(key);
        named("API key").press("Enter");
    }

    private String health() {
        return api().get("/sessions/unit-9").jsonPath().getString("health.status");
    }

    private void feed(int from, int to, double current) {
        post(
                "/sessions/unit-9/measurements",
                IntStream.range(from, to)
                        .mapToObj(k -> "{\"t\": %s, \"v_r\": %s, \"v_i\": %s, \"i_r\": %s, \"i_i\": %s}"
                                .formatted(k / 30.0, noisy(1), noisy(0), noisy(current), noisy(0)))
                        .collect(Collectors.joining(", ", "{\"frames\": [", "]}")));
    }

    private double noisy(double value) {
        return value + 0.01 * noise.nextGaussian();
    }
}
