package org.isupgw.media.builtin;

import org.jspecify.annotations.Nullable;

/** Where streams are joined to the media thread's clock: a span, or the resources. */
interface Places {
  /** Null frees the place. Called on the call loop. */
  void join(int place, @Nullable Attachment stream);
}
