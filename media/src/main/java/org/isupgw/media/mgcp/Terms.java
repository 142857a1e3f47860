package org.isupgw.media.mgcp;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.control.Formats;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a connection in the terms of CRCX and MDCX (RFC 3435 2.3.5, 2.3.6).
 *
 * @param loops whether the mode is loopback instead
 * @param reach how the formats in the options stand to those of the far end
 */
record Terms(String options, Direction mode, Optional<Media> far, Reach reach, boolean loops) {
  /** What a gateway has when that is not known. No settings lead to them. */
  static final Terms UNKNOWN =
      new Terms("", Direction.INACTIVE, Optional.empty(), Reach.SHARED, false);

  /**
   * A gateway receives only the formats that are both in the options and in a description of the
   * far end that comes in the same command (2.6).
   */
  enum Reach {
    /** The far end has all the formats. */
    SHARED,
    /** It lacks some, as before a new offer, and its description cuts them off. */
    CUT,
    /** It lacks some. The gateway has its description already, so the command leaves that out. */
    WIDE
  }

  /** What the gateway is to do when it hears a fax machine (RFC 5347 2.1). */
  enum Fax {
    UNSAID(""),
    /** The loose procedure, since few SIP peers declare T.38 before they use it. */
    RELAY(", fxr/fx:t38-loose"),
    /** Also ends the muting with which a gateway waits for the change to T.38 (2.1.1). */
    PASS_THROUGH(", fxr/fx:off");

    private final String option;

    Fax(String option) {
      this.option = option;
    }

    /** From its name in a saved connection. */
    static Optional<Fax> named(@Nullable String name) {
      return Arrays.stream(values()).filter(fax -> fax.name().equals(name)).findFirst();
    }
  }

  static Terms of(MediaSettings settings, Fax fax, Abilities abilities) {
    Optional<Media> remote =
        Optional.ofNullable(settings.remote())
            .filter(stream -> stream.port() != 0 && !stream.isNowhere());
    // A mode that sends is refused without a remote description (2.3.5).
    boolean sends =
        settings.direction().sends() && remote.filter(far -> far.flow().receives()).isPresent();
    Direction mode = Direction.of(sends, settings.direction().receives());
    if (mode == Direction.INACTIVE && !abilities.has(Abilities.INACTIVE)) {
      mode = Direction.RECVONLY;
    }
    // Echo cancelling is on unless it is turned off (2.3.5).
    String echo = settings.echoCancel() ? "" : ", e:off";
    Optional<Media> far = remote.map(stream -> Formats.farEnd(stream, settings));
    if (settings.t38()) {
      return new Terms("a:image/t38" + echo + Fax.RELAY.option, mode, far, Reach.SHARED, false);
    }
    List<Codec> named =
        Formats.toReceive(settings).stream()
            .limit(abilities.has(Abilities.CODEC_LISTS) ? Long.MAX_VALUE : 1)
            .toList();
    String codecs = named.stream().map(Codec::name).distinct().collect(joining(";"));
    Fax handling = fax == Fax.RELAY && isClearChannel(settings) ? Fax.PASS_THROUGH : fax;
    boolean shared =
        far.isEmpty() || named.stream().allMatch(codec -> far.get().find(codec).isPresent());
    return new Terms(
        "p:" + Formats.ptime(remote.orElse(null)) + ", a:" + codecs + echo + handling.option,
        mode,
        far,
        shared ? Reach.SHARED : Reach.CUT,
        settings.signal() == Signal.Check.LOOP);
  }

  /** These terms as they are put to a gateway that has taken those. */
  Terms after(Terms taken) {
    return reach == Reach.CUT && far.equals(taken.far)
        ? new Terms(options, mode, far, Reach.WIDE, loops)
        : this;
  }

  /** What is left of these terms when they are refused: the gateway keeps the former far end. */
  Terms refusedAfter(Terms taken) {
    return new Terms(options, mode, taken.far, reach, loops);
  }

  /** Whether this changes to or from T.38, or the codecs of a connection that has a far end. */
  static boolean changeFormat(MediaSettings from, MediaSettings to) {
    return from.t38() != to.t38()
        || (from.remote() != null
            && !(from.codecs().equals(to.codecs())
                && Formats.usable(from).equals(Formats.usable(to))));
  }

  static boolean mayCarryFax(MediaSettings settings) {
    return settings.direction() == Direction.SENDRECV
        && !settings.t38()
        && !isClearChannel(settings);
  }

  /** The gateway's stream, cut to what was asked for; empty if it has none of that. */
  static Optional<Media> granted(Media local, MediaSettings settings) {
    return settings.t38()
        ? Optional.of(local).filter(Media::isT38).map(Formats::image)
        : Formats.granted(local, settings);
  }

  /** osmo-mgw 1.10 takes a list of codecs for the name of one, and describes that. */
  static boolean misreadsLists(Media described) {
    return described.codecs().stream().anyMatch(codec -> codec.name().contains(";"));
  }

  Command addTo(Command command, long version) {
    return command
        .with(MgcpMessage.LOCAL_OPTIONS, options)
        .with(MgcpMessage.MODE, loops ? "loopback" : mode.attribute())
        .withSdp(
            far.filter(stream -> reach != Reach.WIDE)
                .map(stream -> new Sdp(1, version, List.of(stream)).text())
                .orElse(""));
  }

  private static boolean isClearChannel(MediaSettings settings) {
    return Formats.usable(settings).stream().limit(1).anyMatch(Codec.CLEARMODE::sameAs);
  }
}
