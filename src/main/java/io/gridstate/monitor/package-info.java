/** Turns frames and their estimates into answers: a session's health, its events, and the oscillations it sees. */
@NullMarked
package io.gridstate.monitor;

import org.jspecify.annotations.NullMarked;
