package org.isupgw.media.mgcp;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;

/** Puts the settings of a connection into the terms of CRCX and MDCX (RFC 3435 2.3.5, 2.3.6). */
final class ConnectionCommands {
  private static final int DEFAULT_PTIME = 20;
  private static final int MIN_PTIME = 10;
  private static final int MAX_PTIME = 60;

  private ConnectionCommands() {}

  /** Whether there is a codec to use, and the far end, if known, has it too. */
  static boolean haveCodec(MediaSettings settings) {
    return usable(settings).stream().anyMatch(Codec::carriesAudio);
  }

  /** osmo-mgw 1.10 takes a list of codecs for the name of one, and describes that. */
  static boolean misreadsLists(Media described) {
    return described.codecs().stream().anyMatch(codec -> codec.name().contains(";"));
  }

  /** The stream's entries for the wanted formats, in the order wanted. */
  static List<Codec> common(Media stream, MediaSettings settings) {
    return settings.codecs().stream().flatMap(codec -> stream.find(codec).stream()).toList();
  }

  /** Adds the options, the mode and the far end's description. */
  static Command describe(Command command, MediaSettings settings, long version, boolean oneCodec) {
    Optional<Media> remote =
        Optional.ofNullable(settings.remote())
            .filter(stream -> stream.port() != 0 && !stream.address().equals("0.0.0.0"));
    int ptime =
        remote
            .map(Media::ptime)
            .filter(millis -> millis >= MIN_PTIME && millis <= MAX_PTIME)
            .orElse(DEFAULT_PTIME);
    Stream<Codec> named =
        oneCodec
            ? usable(settings).stream().filter(Codec::carriesAudio).limit(1)
            : settings.codecs().stream();
    String codecs = named.map(Codec::name).collect(joining(";"));
    // A mode that sends is refused without a remote description (2.3.5). Not every gateway has
    // the mode "inactive", so all that does not send is "recvonly".
    boolean sends =
        settings.direction().sends() && remote.filter(far -> far.flow().receives()).isPresent();
    Direction mode = sends ? settings.direction() : Direction.RECVONLY;
    // Echo cancelling is on unless it is turned off (2.3.5).
    String echo = settings.echoCancel() ? "" : ", e:off";
    return command
        .with(MgcpMessage.LOCAL_OPTIONS, "p:" + ptime + ", a:" + codecs + echo)
        .with(MgcpMessage.MODE, mode.attribute())
        .withSdp(remote.map(far -> description(far, settings, ptime, version)).orElse(""));
  }

  private static List<Codec> usable(MediaSettings settings) {
    Media remote = settings.remote();
    return remote == null || remote.port() == 0 ? settings.codecs() : common(remote, settings);
  }

  /** Only what the gateway needs; a SIP peer's other attributes are not passed on to it. */
  private static String description(Media far, MediaSettings settings, int ptime, long version) {
    Media stream = Media.audio(far.address(), far.port(), common(far, settings)).withPtime(ptime);
    return new Sdp(1, version, List.of(stream)).text();
  }
}
