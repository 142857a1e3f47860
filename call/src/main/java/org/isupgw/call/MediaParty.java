package org.isupgw.call;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * One end of a call's RTP: a media connection, or a SIP peer. Two of them are partners, and speak
 * offer and answer to each other. Each knows from its own state what a reply is for.
 */
public interface MediaParty {
  /** Refuses every offer. */
  MediaParty NOBODY = stream -> {};

  /** Takes the partner's stream: the answer to this party's offer, or an offer if it made none. */
  void describe(Media stream);

  /**
   * Says what the callee's side has before its answer. This party's offer stays open.
   *
   * @param stream null for nothing
   * @param audible whether the caller is to hear it, and not a tone of ours
   * @param gate the ways that the callee's network has opened; null for the usual ones
   */
  default void preview(@Nullable Media stream, boolean audible, @Nullable Direction gate) {}

  /** The callee has answered, which opens every gate. */
  default void ungate() {}

  /** Whether the caller's media is taken before the answer. */
  default boolean hearsCaller() {
    return false;
  }

  /**
   * Where this party's first offer is still to be answered and has several audio streams, settles
   * on one that the partner can use, and gives it.
   */
  default Optional<Media> chooseStream(Predicate<Media> usable) {
    return Optional.empty();
  }

  /** The voice codecs to which its partner must keep. */
  default CodecList codecs() {
    return CodecList.ANY;
  }

  /** Whether it has yet to give its first stream, and can take no offer until then. */
  default boolean isOpening() {
    return equals(NOBODY);
  }

  /** Takes a further offer. True if the partner is to have a {@link #replied} for it. */
  default boolean reoffer(Media offer) {
    return false;
  }

  /**
   * Asks for an offer of all that it can do. True if that is to come as a {@link #replied}.
   *
   * @param known the formats that the asking side has given payload types
   */
  default boolean askForOffer(List<Codec> known) {
    return false;
  }

  /** Takes the partner's reply, which is empty if it refuses. */
  default void replied(Optional<Media> stream) {}

  /** Whether it wants the partner's keys by {@link #press}, and not in the RTP. */
  default boolean wantsKeysApart() {
    return false;
  }

  /** Takes a key that does not travel in the RTP. False if there is no room for it now. */
  default boolean press(Key key) {
    return true;
  }
}
