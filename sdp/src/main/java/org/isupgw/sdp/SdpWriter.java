package org.isupgw.sdp;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Writes a description by the grammar of RFC 8866 section 9, and leaves out what would break it.
 */
final class SdpWriter {
  /** These are written from the fields of a stream, so a copy among its attributes is stale. */
  private static final Set<String> OWN_ATTRIBUTES =
      Set.of("rtpmap", "fmtp", "ptime", "sendrecv", "sendonly", "recvonly", "inactive");

  private final StringBuilder out = new StringBuilder(256);

  private SdpWriter() {}

  static String write(Sdp sdp) {
    SdpWriter writer = new SdpWriter();
    String address = Sdp.firstAddress(sdp.media()).orElse(sdp.origin());
    String serials = (sdp.sessionId() & Long.MAX_VALUE) + " " + (sdp.version() & Long.MAX_VALUE);
    writer.line("v=0");
    writer.line("o=- " + serials + " " + Addresses.connection(sdp.origin()));
    writer.line("s=-");
    writer.line("c=" + Addresses.connection(address));
    writer.line("t=0 0");
    sdp.media().forEach(stream -> writer.stream(stream, address));
    return writer.out.toString();
  }

  private void stream(Media stream, String sessionAddress) {
    String type = Grammar.mediaType(stream.type());
    String protocol = Grammar.protocol(stream.protocol());
    List<String> formats = Grammar.formats(protocol, stream.formats());
    if (formats.isEmpty()) {
      line("m=" + type + " 0 " + protocol + " " + anyFormat(protocol));
      return;
    }
    line("m=" + type + " " + stream.port() + " " + protocol + " " + String.join(" ", formats));
    if (stream.port() == 0) {
      // RFC 3312 8: such a stream says which precondition has failed.
      stream.attributes().stream()
          .filter(attribute -> StatusLines.isDesired(attribute) && belongs(attribute, formats))
          .forEach(attribute -> line("a=" + attribute));
      return;
    }
    if (!stream.address().equals(sessionAddress)) {
      line("c=" + Addresses.connection(stream.address()));
    }
    Set<String> undescribed = new HashSet<>(formats);
    for (Codec codec : stream.codecs()) {
      if (undescribed.remove(Integer.toString(codec.payloadType()))) {
        codec(codec);
      }
    }
    if (stream.ptime() > 0) {
      line("a=ptime:" + stream.ptime());
    }
    stream.attributes().stream()
        .distinct()
        .filter(attribute -> belongs(attribute, formats))
        .forEach(attribute -> line("a=" + attribute));
    line("a=" + stream.direction().attribute());
  }

  /** A refused line must have a format, though nobody looks at it (RFC 3264 6). */
  private static String anyFormat(String protocol) {
    if (Grammar.isRtp(protocol)) {
      return "0";
    }
    return protocol.equals("udptl") ? "t38" : "*";
  }

  private void codec(Codec codec) {
    if (!Grammar.isToken(codec.name())) {
      return;
    }
    line("a=rtpmap:" + codec.payloadType() + " " + codec.name() + "/" + codec.clockRate());
    String parameters = codec.parameters();
    if (parameters != null && !parameters.isBlank() && Grammar.isPrintable(parameters)) {
      line("a=fmtp:" + codec.payloadType() + " " + parameters);
    }
  }

  private static boolean belongs(String attribute, List<String> formats) {
    String[] parts = attribute.split(":", 2);
    String name = parts[0].toLowerCase(Locale.ROOT);
    if (!Grammar.isToken(name) || OWN_ATTRIBUTES.contains(name)) {
      return false;
    }
    if (parts.length == 1) {
      return true;
    }
    // RFC 4585 4.2: feedback is declared for one of the line's payload types, or for all.
    String subject = parts[1].split(" ", -1)[0];
    return !parts[1].isEmpty()
        && Grammar.isPrintable(parts[1])
        && (!name.equals("rtcp-fb") || subject.equals("*") || formats.contains(subject));
  }

  private void line(String text) {
    out.append(text).append("\r\n");
  }
}
