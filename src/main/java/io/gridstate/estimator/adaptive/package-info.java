/**
 * The default filter. Start with {@link io.gridstate.estimator.adaptive.AdaptiveEstimator#step}: a frame is screened
 * ({@code ScreenedFrame}), then come {@code Prediction}, {@code Hypotheses} and {@code Correction}, and
 * {@code TrackQuality} judges it. {@code AdaptiveState} lists what is remembered, {@code Augmentation} what is
 * estimated, and {@code Tuning} every chosen constant.
 */
package io.gridstate.estimator.adaptive;
