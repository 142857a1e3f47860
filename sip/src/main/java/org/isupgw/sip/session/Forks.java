package org.isupgw.sip.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.mapping.EarlyMedia;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Stable;
import org.jspecify.annotations.Nullable;

/** The dialogs that the INVITEs of one session have made, each known by its To tag. */
final class Forks {
  private static final int MOST = 16;

  /** What a fork has last said of its early media (RFC 5009 8). */
  enum Authorisation {
    /** Also if it has said nothing, as most peers do. */
    GIVEN,
    BARRED,
    /** The early dialog is over, by a 199 (RFC 6228) or a BYE. */
    ENDED
  }

  static final class Fork {
    Dialog dialog;
    @Nullable OutgoingInvite invite;
    Authorisation authorisation = Authorisation.GIVEN;
    final Pracks pracks = new Pracks();

    /** Its newest in a provisional response, even one that was of no use. */
    private @Nullable Sdp description;

    @Nullable Runnable ack;
    private EarlyStream stream = EarlyStream.NONE;

    Fork(Dialog dialog) {
      this.dialog = dialog;
    }

    /** By the version, since unreliable responses can overtake each other. */
    void described(Sdp next) {
      if (description == null || next.version() >= description.version()) {
        description = next;
      }
    }
  }

  /** The one whose stream has changed last is last. */
  private final Map<String, Fork> byTag = new LinkedHashMap<>(2);

  @Nullable Fork get(String tag) {
    return byTag.get(tag);
  }

  Fork add(Dialog dialog) {
    Fork fork = new Fork(dialog);
    byTag.put(dialog.remoteTag(), fork);
    return fork;
  }

  boolean isEmpty() {
    return byTag.isEmpty();
  }

  boolean isFull() {
    return byTag.size() >= MOST;
  }

  /** The early dialogs of that INVITE which have not ended. */
  List<SavedInvite.EarlyDialog> of(OutgoingInvite invite) {
    return byTag.values().stream()
        .filter(fork -> invite.equals(fork.invite) && fork.authorisation != Authorisation.ENDED)
        .filter(fork -> !fork.dialog.remoteTag().isEmpty())
        .map(fork -> fork.dialog.savedEarly())
        .toList();
  }

  /** A failure response ends every early dialog of its INVITE (RFC 3261 12.3). */
  void endThoseOf(OutgoingInvite invite) {
    byTag.values().removeIf(fork -> invite.equals(fork.invite) && fork.ack == null);
  }

  /** Of those that have not ended, the one that has last changed its stream or begun. */
  Optional<Fork> latest() {
    return byTag.values().stream()
        .filter(fork -> fork.authorisation != Authorisation.ENDED)
        .reduce((earlier, later) -> later);
  }

  /**
   * Takes what a message of this fork says of early media, after its description has been taken.
   */
  void heard(Fork fork, SipHeaders headers) {
    if (fork.authorisation != Authorisation.ENDED) {
      EarlyMedia.isBackward(headers)
          .ifPresent(
              given -> fork.authorisation = given ? Authorisation.GIVEN : Authorisation.BARRED);
    }
    EarlyStream now = streamOf(fork);
    if (!now.equals(fork.stream)) {
      fork.stream = now;
      byTag.remove(fork.dialog.remoteTag());
      byTag.put(fork.dialog.remoteTag(), fork);
    }
  }

  void end(Fork fork) {
    fork.authorisation = Authorisation.ENDED;
    fork.stream = EarlyStream.NONE;
  }

  /** The caller can hear only one fork (RFC 3960 3.1): the latest that has something to hear. */
  EarlyStream followed() {
    EarlyStream followed = EarlyStream.NONE;
    for (Fork fork : byTag.values()) {
      if (fork.stream.audible() || (fork.stream.stream() != null && !followed.audible())) {
        followed = fork.stream;
      }
    }
    return followed;
  }

  /** A fork that takes its previewed stream back has stopped sending on it. */
  private static boolean hasWithdrawn(Fork fork) {
    return fork.dialog.negotiator().agreement().isEmpty()
        && fork.description != null
        && fork.description.audio().isEmpty();
  }

  private static EarlyStream streamOf(Fork fork) {
    return fork.dialog
        .negotiator()
        .prospect()
        .filter(agreed -> fork.authorisation != Authorisation.ENDED && agreed.isUsable())
        .flatMap(Stable::theirs)
        .map(
            stream ->
                new EarlyStream(
                    stream,
                    fork.authorisation == Authorisation.GIVEN
                        && !hasWithdrawn(fork)
                        && stream.flow().sends()
                        && !stream.isNowhere()))
        .orElse(EarlyStream.NONE);
  }
}
