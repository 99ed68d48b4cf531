package io.gridstate.web;

import io.gridstate.linalg.Matrix;
import io.gridstate.session.Sessions;
import io.gridstate.session.settings.Limits;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.actuate.info.InfoContributor;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What the actuator's endpoints say of this service. */
@Configuration(proxyBeanMethods = false)
class Operations {
    @Bean
    InfoContributor gridstateInfo(Limits limits) {
        Map<String, Object> stated = new LinkedHashMap<>();
        stated.put("bytes", limits.bytes().toBytes());
        stated.put("frames", limits.frames());
        stated.put("recording-frames", limits.recordingFrames());
        stated.put("columns", limits.columns());
        stated.put("nesting", limits.nesting());
        stated.put("number-length", limits.numberLength());
        stated.put("sessions", limits.sessions());
        stated.put("session-memory", limits.sessionMemory().toBytes());
        stated.put("history-memory", limits.historyMemory().toBytes());
        stated.put("simulation-frames", limits.simulationFrames());
        stated.put("smoothing-frames", limits.smoothingFrames());
        stated.put("streams", limits.streams());
        stated.put("heavy-requests", limits.heavyRequests());
        stated.put("idle-time", limits.idleTime().toString());
        stated.put("transfer-time", limits.transferTime().toString());
        return info -> info.withDetail("kernels", Matrix.kernels()).withDetail("limits", stated);
    }

    /** Part of readiness, and not of liveness: a node that waits for its cluster must not be restarted. */
    @Bean
    HealthIndicator storeHealthIndicator(Sessions sessions) {
        return () -> (sessions.isReady() ? Health.up() : Health.outOfService()).build();
    }

    /** Part of neither probe: a full disk must not stop the estimation of the sessions that there are. */
    @Bean
    HealthIndicator checkpointsHealthIndicator(Sessions sessions) {
        return () -> (sessions.failsToWrite() ? Health.down() : Health.up()).build();
    }
}
