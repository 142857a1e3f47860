package org.isupgw.media.h248;

import java.net.InetAddress;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.SdpVersion;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The RTP termination of one connection: the name and the stream that the gateway chose. */
final class RtpTermination {
  private static final Pattern NAME = Pattern.compile("[!-~&&[^*$\"\\[<]]{1,128}");

  private static final String SAVED_NAME = "stream";

  private final transient InetAddress host;
  private final transient SdpVersion version = new SdpVersion();
  @Saved private String name = "";
  @Saved private @Nullable Media local;

  RtpTermination(InetAddress host) {
    this.host = host;
  }

  /** Whether that names one termination, and can be written into a command. */
  static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /** Empty until the gateway has chosen one. */
  String name() {
    return name;
  }

  /** Itself, beside these names of its connection. */
  SavedConnection saveWith(Map<String, String> others) {
    Map<String, String> names = version.savedWith(others);
    names.put(SAVED_NAME, name);
    return new SavedConnection(names, Objects.requireNonNull(local));
  }

  /** False if no termination is named there. */
  boolean restore(SavedConnection saved) {
    name = saved.names().getOrDefault(SAVED_NAME, "");
    local = saved.local();
    version.restore(saved);
    return isName(name);
  }

  /** The next Media descriptor to send. */
  Item media(MediaSettings settings) {
    return Descriptions.media(settings, local, host, version.next());
  }

  boolean differ(MediaSettings one, MediaSettings other) {
    return !Descriptions.media(one, local, host, 0)
        .equals(Descriptions.media(other, local, host, 0));
  }

  /** Takes the reply to its Add; false if that is of no use. */
  boolean added(Item reply, MediaSettings sent) {
    boolean usable = isName(reply.value()) && modified(reply, sent);
    name = usable ? reply.value() : "";
    return usable;
  }

  /** Takes the reply to its Modify; false if that is of no use. */
  boolean modified(Item reply, MediaSettings sent) {
    Optional<String> described = reply.find(Token.LOCAL).map(Item::octets);
    if (described.isPresent()) {
      local = Descriptions.read(described.get(), sent.t38()).orElse(null);
    } else if (local != null && Descriptions.isKindOf(local, sent)) {
      // A descriptor that left nothing to choose need not be returned (RFC 3525 7.1.8).
      local = sent.t38() ? local : local.withCodecs(sent.codecs());
    } else {
      local = null;
    }
    return local != null;
  }

  boolean hasEvents() {
    return Formats.hasEvents(local);
  }

  /** Whether the stream that it has will do for these settings. */
  boolean serves(MediaSettings settings) {
    return local != null && Descriptions.isKindOf(local, settings) && granted(settings).isPresent();
  }

  /** Its stream, cut to what was asked for; empty if it has none of that. */
  Optional<Media> granted(MediaSettings wanted) {
    if (local == null || wanted.t38()) {
      return Optional.ofNullable(local).map(image -> image.withDirection(Direction.SENDRECV));
    }
    return Formats.granted(local, wanted);
  }
}
