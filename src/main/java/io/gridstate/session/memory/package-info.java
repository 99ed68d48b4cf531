/**
 * Keeps sessions and the requests in progress within the heap. Start with {@link io.gridstate.session.memory.Heap}.
 */
package io.gridstate.session.memory;
