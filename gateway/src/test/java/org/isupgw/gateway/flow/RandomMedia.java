package org.isupgw.gateway.flow;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.call.core.IsupSide;
import org.isupgw.config.Config;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.isup.Cic;
import org.isupgw.media.MediaGateway;

/** The media gateway of a {@link Run}. */
interface RandomMedia {
  String NAME = "mg1";

  enum Playing {
    NOTHING,
    RINGING,
    OTHER
  }

  /**
   * A connection as the media gateway has it.
   *
   * @param own with its mode, and the formats that it receives
   * @param far null until it is told one
   * @param sent the codec that it sends, with the far end's number for it; null if it has none
   */
  record Connection(Stream own, Stream far, Format sent, Playing playing, boolean isResource) {
    boolean hears(Stream peer) {
      return own.receives() && far != null && far.port() == peer.port();
    }

    /** It sends the first of its codecs that the far end has. */
    static Connection of(Stream own, Stream far, Playing playing, boolean isResource) {
      Format sent =
          own.formats().stream()
              .filter(format -> far != null && format.isCodec())
              .flatMap(format -> far.formats().stream().filter(f -> f.name().equals(format.name())))
              .findFirst()
              .orElse(null);
      return new Connection(own, far, sent, playing, isResource);
    }
  }

  /** Makes the back end of a new process. */
  MediaGateway backEnd(Lifetime life, Config config);

  /** Another back end for the same device, if it can have one. */
  default Optional<MediaTwin> twin() {
    return Optional.empty();
  }

  void connect(IsupSide side);

  /** The process has ended. */
  void disconnect();

  /** When the media gateway last did something that may end a call on that circuit. */
  Instant failedAt(Cic cic);

  /** Something that can happen in any call: a tone is heard, an announcement ends. */
  void act();

  /** A fault of the equipment. */
  void disturb();

  void mend();

  /** It pauses or is slow for a time. It loses nothing by that, so neither may any call. */
  default void slowDown() {}

  /** Whether it has paused or is slow, or has only just caught up. */
  boolean isPaused();

  /** The check tones come back, and from now on nothing is slow or refused. */
  void calm();

  int connections();

  /** The connection at that RTP port, unless it is gone or a command about it is outstanding. */
  Optional<Connection> at(int port);

  /** Whether the connection at that port has been removed at the gateway's wish. */
  boolean wasDeleted(int port);

  /** Whether it has ever refused to change the connection at that port. */
  boolean hasRefused(int port);

  /** The ports of the connections on a circuit. No two connections of a run have the same. */
  List<Integer> ports(Cic cic);

  /** Each connection on a circuit in an answered call knows where to send its RTP. */
  void assertConnected(Predicate<Cic> answered);

  /** Checks that nothing is left, and then stops the back end. */
  void close();
}
