package org.isupgw.call;

import org.isupgw.media.Signal;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A media gateway's means to play to the caller, and to hear the caller's digits. */
public interface Resource {
  /** Hears nothing after {@link #close}. If the media gateway fails, the call ends. */
  interface Listener {
    /** For a tone that needs no connecting, and asks for no reply. */
    Listener NONE =
        new Listener() {
          @Override
          public void ready() {}

          @Override
          public void audible() {}

          @Override
          public void announcementEnded() {}

          @Override
          public void digit(char digit) {}
        };

    /** The caller's side may now be told that there is something to hear. */
    void ready();

    /** Follows that, once the caller's media has come. Nothing is to be played before. */
    void audible();

    void announcementEnded();

    void digit(char digit);
  }

  /** Makes one that is reached by RTP, for a caller who has no B-channel. */
  interface Source {
    Resource make(Call call, Leg.Incoming caller, Listener listener);
  }

  /** Begins to join the caller to it. */
  void connect();

  /** Takes what {@link Leg.Incoming#prepare} has made ready. */
  void callerPrepared(@Nullable Media offer);

  /** The caller's media may have come to it. */
  void callerJoined();

  /** The caller's partner, unless the resource is on the caller's own connection. */
  MediaParty media();

  /** Sets all that is wanted. */
  void play(@Nullable Signal signal, boolean hearDigits);

  void close();
}
