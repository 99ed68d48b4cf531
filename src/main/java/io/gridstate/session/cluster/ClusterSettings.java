package io.gridstate.session.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.InMemoryFormat;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.NetworkConfig;
import com.hazelcast.config.SerializerConfig;
import com.hazelcast.config.SplitBrainProtectionConfig;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who the nodes are. Nothing is discovered, and nothing outside the list is contacted.
 *
 * @param address this node's host and port, the only one that it binds and advertises
 * @param members those of all nodes, this one included
 */
@ConfigurationProperties(prefix = "gridstate.cluster", ignoreUnknownFields = false)
record ClusterSettings(
        @DefaultValue("127.0.0.1:5701") String address,
        @DefaultValue List<String> members,
        @DefaultValue("gridstate") String name) {
    static final String SESSIONS = "sessions";
    static final String EXPIRED = "expired";
    static final String COMMANDS = "commands";

    private static final String MAJORITY = "majority";
    private static final int EXPIRED_SECONDS = 7 * 24 * 3600;

    ClusterSettings {
        if (!members.contains(address)) {
            throw new IllegalArgumentException(
                    "`gridstate.cluster.members` must list every node as host:port, and among them this one's"
                            + " `gridstate.cluster.address`, " + address);
        }
        members.forEach(ClusterSettings::parse);
    }

    /** A part of a split cluster serves only if it is this large, so that two parts never both do. */
    int majority() {
        return (int) members.stream().distinct().count() / 2 + 1;
    }

    Config toHazelcast() throws UnknownHostException {
        Config config = new Config()
                .setClusterName(name)
                .setProperty("hazelcast.phone.home.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.logging.type", "slf4j")
                .setProperty("hazelcast.shutdownhook.enabled", "false")
                .setProperty("hazelcast.wait.seconds.before.join", "0")
                .setProperty("hazelcast.heartbeat.interval.seconds", "1")
                .setProperty("hazelcast.max.no.heartbeat.seconds", "15")
                .setProperty("hazelcast.merge.first.run.delay.seconds", "5")
                .setProperty("hazelcast.merge.next.run.delay.seconds", "5")
                // Otherwise a write whose backup never answers would be acknowledged.
                .setProperty("hazelcast.operation.fail.on.indeterminate.state", "true");
        config.getMetricsConfig().setEnabled(false);
        connect(config.getNetworkConfig());

        JavaSerializationFilterConfig ownErrorsOnly = new JavaSerializationFilterConfig();
        ownErrorsOnly.getWhitelist().addPrefixes("com.hazelcast.");
        config.getSerializationConfig()
                .setJavaSerializationFilterConfig(ownErrorsOnly)
                .addSerializerConfig(
                        new SerializerConfig().setTypeClass(Wire.Message.class).setImplementation(new Wire()));

        config.getMapConfig(SESSIONS)
                .setInMemoryFormat(InMemoryFormat.OBJECT)
                .setBackupCount(1)
                .setAsyncBackupCount(0);
        config.getMapConfig(EXPIRED).setTimeToLiveSeconds(EXPIRED_SECONDS);
        config.getExecutorConfig(COMMANDS).setPoolSize(8 * Runtime.getRuntime().availableProcessors());
        if (majority() > 1) {
            config.addSplitBrainProtectionConfig(new SplitBrainProtectionConfig(MAJORITY, true, majority()));
            config.getMapConfig(SESSIONS).setSplitBrainProtectionName(MAJORITY);
        }
        return config;
    }

    private void connect(NetworkConfig network) throws UnknownHostException {
        URI own = parse(address);
        network.setPort(own.getPort()).setPortAutoIncrement(false).setReuseAddress(true);
        network.getInterfaces()
                .setEnabled(true)
                .addInterface(InetAddress.getAllByName(own.getHost())[0].getHostAddress());
        JoinConfig join = network.getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        join.getTcpIpConfig().setEnabled(true).setMembers(members);
    }

    private static URI parse(String member) {
        URI uri = URI.create("tcp://" + member);
        if (uri.getHost() == null || uri.getPort() < 1) {
            throw new IllegalArgumentException("a cluster member must be host:port, not " + member);
        }
        return uri;
    }
}
