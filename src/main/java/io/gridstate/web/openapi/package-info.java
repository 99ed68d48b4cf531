/**
 * What the OpenAPI document says beyond the controllers' annotations. Start with
 * {@link io.gridstate.web.openapi.ApiDocument}.
 */
package io.gridstate.web.openapi;
