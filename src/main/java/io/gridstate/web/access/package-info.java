/**
 * Who may call, and whether there is room for the request. Start with
 * {@link io.gridstate.web.access.AccessConfiguration}, then {@link io.gridstate.web.access.Admission}.
 */
package io.gridstate.web.access;
