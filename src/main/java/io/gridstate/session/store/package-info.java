/**
 * The stores of one process: on the heap, and with checkpoints on disk. Start with
 * {@link io.gridstate.session.store.StoreConfiguration}.
 */
package io.gridstate.session.store;
