package org.isupgw.media.mgcp;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.control.Formats;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;

/**
 * The settings of a connection in the terms of CRCX and MDCX (RFC 3435 2.3.5, 2.3.6).
 *
 * @param far only what the gateway needs; a SIP peer's other attributes are not passed on to it
 */
record Terms(String options, Direction mode, Optional<Media> far) {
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
  }

  private static final int MAX_FAX_ATTRIBUTES = 16;
  private static final Pattern FAX_ATTRIBUTE = Pattern.compile("(?i)T38[ -~]{1,80}");

  static Terms of(MediaSettings settings, Fax fax, Abilities abilities) {
    Optional<Media> remote =
        Optional.ofNullable(settings.remote())
            .filter(stream -> stream.port() != 0 && !stream.address().equals("0.0.0.0"));
    // A mode that sends is refused without a remote description (2.3.5).
    boolean sends =
        settings.direction().sends() && remote.filter(far -> far.flow().receives()).isPresent();
    Direction mode = Direction.of(sends, settings.direction().receives());
    if (mode == Direction.INACTIVE && !abilities.has(Abilities.INACTIVE)) {
      mode = Direction.RECVONLY;
    }
    // Echo cancelling is on unless it is turned off (2.3.5).
    String echo = settings.echoCancel() ? "" : ", e:off";
    if (settings.t38()) {
      return new Terms("a:image/t38" + echo + Fax.RELAY.option, mode, remote.map(Terms::image));
    }
    int ptime = Formats.ptime(remote.orElse(null));
    Stream<Codec> named =
        abilities.has(Abilities.CODEC_LISTS)
            ? settings.codecs().stream()
            : usable(settings).filter(Codec::carriesAudio).limit(1);
    String codecs = named.map(Codec::name).collect(joining(";"));
    Fax handling = fax == Fax.RELAY && isClearChannel(settings) ? Fax.PASS_THROUGH : fax;
    return new Terms(
        "p:" + ptime + ", a:" + codecs + echo + handling.option,
        mode,
        remote.map(
            far ->
                Media.audio(far.address(), far.port(), Formats.common(far, settings))
                    .withPtime(ptime)));
  }

  /** Whether there is a format to use, and the far end, if known, has it too. */
  static boolean haveCodec(MediaSettings settings) {
    return settings.t38() || usable(settings).anyMatch(Codec::carriesAudio);
  }

  /** Whether this changes to or from T.38, or the codecs that had been agreed with a far end. */
  static boolean changeFormat(MediaSettings from, MediaSettings to) {
    return from.t38() != to.t38()
        || (from.remote() != null && !usable(from).toList().equals(usable(to).toList()));
  }

  static boolean mayCarryFax(MediaSettings settings) {
    return settings.direction() == Direction.SENDRECV
        && !settings.t38()
        && !isClearChannel(settings);
  }

  /** The gateway's stream, cut to what was asked for; empty if it has none of that. */
  static Optional<Media> granted(Media local, MediaSettings settings) {
    List<Codec> codecs = Formats.common(local, settings);
    boolean fits = settings.t38() ? local.isT38() : codecs.stream().anyMatch(Codec::carriesAudio);
    return fits
        ? Optional.of(
            settings.t38()
                ? image(local)
                : local.withCodecs(codecs).withDirection(Direction.SENDRECV))
        : Optional.empty();
  }

  /** osmo-mgw 1.10 takes a list of codecs for the name of one, and describes that. */
  static boolean misreadsLists(Media described) {
    return described.codecs().stream().anyMatch(codec -> codec.name().contains(";"));
  }

  Command addTo(Command command, long version) {
    return command
        .with(MgcpMessage.LOCAL_OPTIONS, options)
        .with(MgcpMessage.MODE, mode.attribute())
        .withSdp(far.map(stream -> new Sdp(1, version, List.of(stream)).text()).orElse(""));
  }

  private static boolean isClearChannel(MediaSettings settings) {
    return usable(settings).limit(1).anyMatch(Codec.CLEARMODE::sameAs);
  }

  private static Stream<Codec> usable(MediaSettings settings) {
    Media remote = settings.remote();
    return (remote == null || remote.port() == 0
            ? settings.codecs()
            : Formats.common(remote, settings))
        .stream();
  }

  private static Media image(Media stream) {
    List<String> attributes =
        stream.attributes().stream()
            .filter(FAX_ATTRIBUTE.asMatchPredicate())
            .limit(MAX_FAX_ATTRIBUTES)
            .toList();
    return new Media(
        "image",
        stream.address(),
        stream.port(),
        "udptl",
        List.of("t38"),
        List.of(),
        Direction.SENDRECV,
        0,
        attributes);
  }
}
