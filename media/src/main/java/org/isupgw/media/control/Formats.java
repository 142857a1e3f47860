package org.isupgw.media.control;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The formats that an outside gateway is asked for. */
public final class Formats {
  private static final int DEFAULT_PTIME = 20;
  private static final int MIN_PTIME = 10;
  private static final int MAX_PTIME = 60;
  private static final int MAX_FAX_ATTRIBUTES = 16;
  private static final Pattern FAX_ATTRIBUTE = Pattern.compile("(?i)T38[ -~]{1,80}");

  private Formats() {}

  /** Whether there is a format to use, and the far end, if known, has it too. */
  public static boolean haveCodec(MediaSettings settings) {
    return settings.t38() || usable(settings).stream().anyMatch(Codec::carriesAudio);
  }

  public static boolean hasEvents(@Nullable Media stream) {
    return stream != null && TelephoneEvents.areIn(stream.codecs());
  }

  /** The wanted formats that the far end has, or all while it is not known. */
  public static List<Codec> usable(MediaSettings settings) {
    Media remote = settings.remote();
    return remote == null || remote.port() == 0 ? settings.codecs() : common(remote, settings);
  }

  /** The stream's entries for the wanted formats, in the order wanted. */
  public static List<Codec> common(Media stream, MediaSettings settings) {
    return settings.codecs().stream()
        .flatMap(codec -> stream.find(codec).stream())
        .distinct()
        .toList();
  }

  /**
   * All the formats to receive. The codecs that the far end has come first, since a gateway sends
   * the first that it is given.
   */
  public static List<Codec> toReceive(MediaSettings settings) {
    List<Codec> usable = usable(settings);
    Predicate<Codec> canSend =
        codec -> codec.carriesAudio() && usable.stream().anyMatch(codec::sameAs);
    return Stream.concat(
            settings.codecs().stream().filter(canSend),
            settings.codecs().stream().filter(canSend.negate()))
        .toList();
  }

  /**
   * Of a SIP peer's stream, only what the gateway needs; its other attributes are not passed on.
   */
  public static Media farEnd(Media far, MediaSettings settings) {
    return settings.t38()
        ? image(far)
        : Media.audio(far.address(), far.port(), common(far, settings)).withPtime(ptime(far));
  }

  /** A fax stream with its T.38 attributes alone. */
  public static Media image(Media stream) {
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

  /** The gateway's audio stream, cut to what was asked for; empty if it has no codec of those. */
  public static Optional<Media> granted(Media local, MediaSettings settings) {
    List<Codec> codecs = common(local, settings);
    return codecs.stream().anyMatch(Codec::carriesAudio)
        ? Optional.of(local.withCodecs(codecs).withDirection(Direction.SENDRECV))
        : Optional.empty();
  }

  /** The milliseconds of a packet: the far end's, if it has named a usual number. */
  public static int ptime(@Nullable Media far) {
    return far != null && far.ptime() >= MIN_PTIME && far.ptime() <= MAX_PTIME
        ? far.ptime()
        : DEFAULT_PTIME;
  }
}
