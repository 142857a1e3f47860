package org.isupgw.media.control;

import java.util.List;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The formats that an outside gateway is asked for. */
public final class Formats {
  private static final int DEFAULT_PTIME = 20;
  private static final int MIN_PTIME = 10;
  private static final int MAX_PTIME = 60;

  private Formats() {}

  /** Whether there is a codec to use, and the far end, if known, has it too. */
  public static boolean haveCodec(MediaSettings settings) {
    Media remote = settings.remote();
    List<Codec> usable =
        remote == null || remote.port() == 0 ? settings.codecs() : common(remote, settings);
    return usable.stream().anyMatch(Codec::carriesAudio);
  }

  /** The stream's entries for the wanted formats, in the order wanted. */
  public static List<Codec> common(Media stream, MediaSettings settings) {
    return settings.codecs().stream().flatMap(codec -> stream.find(codec).stream()).toList();
  }

  /** The milliseconds of a packet: the far end's, if it has named a usual number. */
  public static int ptime(@Nullable Media far) {
    return far != null && far.ptime() >= MIN_PTIME && far.ptime() <= MAX_PTIME
        ? far.ptime()
        : DEFAULT_PTIME;
  }
}
