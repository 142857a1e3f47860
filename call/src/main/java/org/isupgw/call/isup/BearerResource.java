package org.isupgw.call.isup;

import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.call.Resource;
import org.isupgw.media.Signal;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A resource that plays and hears on a bearer: by default the caller's own, which outlasts it. */
abstract class BearerResource implements Resource {
  private enum State {
    CONNECTING,
    /** The bearer has its connection, and the caller's media has yet to come to it. */
    JOINING,
    AUDIBLE,
    CLOSED
  }

  final Leg.Incoming caller;
  private final Listener listener;
  private State state = State.CONNECTING;
  private MediaPlan.Playing playing = new MediaPlan.Playing(null, false);

  BearerResource(Leg.Incoming caller, Listener listener) {
    this.caller = caller;
    this.listener = listener;
  }

  abstract Bearer bearer();

  @Override
  public void connect() {
    caller.prepare(CodecList.ANY);
  }

  @Override
  public void callerPrepared(@Nullable Media offer) {
    connected();
  }

  @Override
  public final void callerJoined() {
    if (state == State.JOINING && caller.isJoined()) {
      state = State.AUDIBLE;
      listener.audible();
    }
  }

  @Override
  public MediaParty media() {
    return MediaParty.NOBODY;
  }

  @Override
  public final void play(@Nullable Signal signal, boolean hearDigits) {
    playing = new MediaPlan.Playing(signal, hearDigits);
    if (state != State.CLOSED) {
      bearer().serve(this);
    }
  }

  @Override
  public final void close() {
    if (state != State.CLOSED) {
      state = State.CLOSED;
      leave();
    }
  }

  void leave() {
    bearer().serve(null);
  }

  /** The bearer has its connection. The listener may close the resource when it hears of that. */
  final void connected() {
    if (state == State.CONNECTING) {
      listener.ready();
    }
    if (state == State.CONNECTING) {
      state = State.JOINING;
      callerJoined();
    }
  }

  /** The media gateway has heard a key. */
  void heard(char digit) {
    listener.digit(digit);
  }

  /** Whether a key from the bearer's partner is for this resource, and not for a circuit. */
  boolean takes(Key key) {
    return false;
  }

  final Listener listener() {
    return listener;
  }

  final MediaPlan.Playing playing() {
    return playing;
  }
}
