package org.isupgw.media.control;

import java.util.List;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether one connection asks for telephone-event. A refused stream is tried once without it. */
final class TelephoneEvents {
  /** What a gateway has shown since it came up. */
  enum Support {
    UNKNOWN,
    PROVEN,
    LACKING
  }

  private enum State {
    ASKED,
    /** It is to blame if the gateway takes the stream now. */
    DOUBTED,
    LEFT_OUT
  }

  private static final Logger LOG = LoggerFactory.getLogger(TelephoneEvents.class);

  private final GatewayController<?> gateway;
  private State state;

  TelephoneEvents(GatewayController<?> gateway) {
    this.gateway = gateway;
    state = gateway.events == Support.LACKING ? State.LEFT_OUT : State.ASKED;
  }

  static boolean areIn(List<Codec> formats) {
    return formats.stream().anyMatch(Codec.TELEPHONE_EVENT::sameAs);
  }

  MediaSettings toAsk(MediaSettings wanted) {
    return state == State.ASKED ? wanted : wanted.withoutEvents();
  }

  /** Takes the refusal of a stream; true if it is to be tried without. */
  boolean refused(boolean mayBeToBlame) {
    if (state == State.DOUBTED) {
      state = State.ASKED;
    } else if (state == State.ASKED && mayBeToBlame) {
      state = State.DOUBTED;
    }
    return state == State.DOUBTED;
  }

  /** The connection is ready with that stream. */
  void granted(Media local) {
    if (state == State.DOUBTED) {
      state = State.LEFT_OUT;
      if (gateway.events == Support.UNKNOWN) {
        gateway.events = Support.LACKING;
        LOG.info(
            "{} does not support telephone-event, and will not be asked again until it restarts",
            gateway.settings().name());
      }
    } else if (gateway.events == Support.UNKNOWN && areIn(local.codecs())) {
      gateway.events = Support.PROVEN;
    }
  }
}
