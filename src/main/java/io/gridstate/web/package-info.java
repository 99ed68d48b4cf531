/**
 * What all routes share: strict JSON, bodies, uploads and query parameters. Start with
 * {@link io.gridstate.web.WebConfiguration}. Each resource has a package of its own, with its controller, requests and
 * replies.
 */
package io.gridstate.web;
