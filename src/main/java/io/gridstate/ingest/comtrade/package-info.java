/**
 * COMTRADE records (IEEE C37.111). Start with {@link io.gridstate.ingest.comtrade.Comtrade}.
 */
package io.gridstate.ingest.comtrade;
