package org.isupgw.gateway.call.isup;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.isupgw.gateway.call.Resource;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A resource that plays and hears on a bearer. */
final class BearerResource implements Resource {
  private final Bearer bearer;
  private final Listener listener;
  private final BooleanSupplier unheard;
  private final Runnable afterClose;
  private @Nullable Signal signal;
  private boolean digits;
  private boolean ready;
  private boolean closed;

  /** On a bearer that outlasts it, and on which the caller hears at once. */
  BearerResource(Bearer bearer, Listener listener) {
    this(bearer, listener, () -> false, () -> bearer.serve(null));
  }

  /** While {@code unheard} holds, a signal is kept back. */
  BearerResource(Bearer bearer, Listener listener, BooleanSupplier unheard, Runnable afterClose) {
    this.bearer = bearer;
    this.listener = listener;
    this.unheard = unheard;
    this.afterClose = afterClose;
  }

  /** The bearer has its connection. */
  void connected() {
    if (!closed) {
      listener.ready();
      ready = true;
      play(signal, digits);
    }
  }

  Listener listener() {
    return listener;
  }

  MediaSettings addTo(MediaSettings settings) {
    return settings.withSignal(unheard.getAsBoolean() ? null : signal).withDigits(digits);
  }

  @Override
  public void play(@Nullable Signal wanted, boolean hearDigits) {
    signal = wanted;
    digits = hearDigits;
    if (ready && !closed) {
      bearer.serve(this);
    }
  }

  @Override
  public void describe(Media stream) {
    bearer.answered(stream);
  }

  @Override
  public void reoffer(Media offer, Consumer<Optional<Media>> reply) {
    bearer.reoffer(offer, reply);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      afterClose.run();
    }
  }
}
