/** The REST API: controllers, the records of requests and replies, problem details and the OpenAPI document. */
package io.gridstate.web;
