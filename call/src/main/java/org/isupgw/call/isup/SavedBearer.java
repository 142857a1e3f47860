package org.isupgw.call.isup;

import java.util.Optional;
import org.isupgw.media.SavedConnection;
import org.isupgw.sdp.Media;

/**
 * A media connection in an answered call. {@link MediaPlan} gives its settings from this.
 *
 * @param state with no change under way
 * @param told where the partner believes the connection to be, if that is not as it is
 */
public record SavedBearer(
    Line line, BearerState state, SavedConnection connection, Optional<Media> told) {}
