/**
 * Sessions spread over several nodes, each with a backup. Start with
 * {@link io.gridstate.session.cluster.ClusterSessionStore}.
 */
package io.gridstate.session.cluster;
