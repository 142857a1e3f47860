package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;

/**
 * A session description as the gateway's neighbours read and write it, without the gateway's own
 * parser and writer.
 *
 * @param origin the o= line without its version
 * @param rest all that follows the o= line
 */
record Description(String origin, long version, List<Stream> streams, String rest) {
  static final String NOWHERE = "0.0.0.0";
  private static final Map<String, String> STATIC = Map.of("0", "PCMU", "8", "PCMA", "18", "G729");

  /** An entry of an m= line, and what it stands for. */
  record Format(String number, String name) {
    static final Format PCMA = new Format("8", "PCMA");
    static final Format PCMU = new Format("0", "PCMU");
    static final Format G729 = new Format("18", "G729");
    static final Format CLEARMODE = new Format("97", "CLEARMODE");
    static final Format EVENTS = new Format("101", "telephone-event");

    boolean isCodec() {
      return !name.equals(EVENTS.name);
    }

    @Override
    public String toString() {
      return number + ":" + name;
    }
  }

  /** An m= line with its address and direction. */
  record Stream(
      String kind,
      String address,
      int port,
      String protocol,
      List<Format> formats,
      Direction direction) {
    static Stream audio(String address, int port, Format... formats) {
      return new Stream("audio", address, port, "RTP/AVP", List.of(formats), Direction.SENDRECV);
    }

    static Stream image(String address, int port) {
      return other("image", address, port, "udptl", "t38");
    }

    static Stream other(String kind, String address, int port, String protocol, String format) {
      List<Format> formats = List.of(new Format(format, format));
      return new Stream(kind, address, port, protocol, formats, Direction.SENDRECV);
    }

    boolean isAudio() {
      return port != 0 && kind.equals("audio") && protocol.equals("RTP/AVP");
    }

    boolean isImage() {
      return port != 0 && kind.equals("image");
    }

    boolean sends() {
      return direction.sends();
    }

    /** RFC 3264 8.4. */
    boolean receives() {
      return direction.receives() && !address.equals(NOWHERE);
    }

    boolean has(String name) {
      return formats.stream().anyMatch(format -> format.name.equals(name));
    }

    /** Those of its formats that the other has too, under whatever number. */
    List<Format> sharedWith(Stream other) {
      return formats.stream().filter(format -> other.has(format.name)).toList();
    }

    Stream at(String host, int number) {
      return new Stream(kind, host, number, protocol, formats, direction);
    }

    Stream refused() {
      return at(address, 0).with(Direction.SENDRECV);
    }

    Stream with(Direction way) {
      return new Stream(kind, address, port, protocol, formats, way);
    }

    Stream with(List<Format> chosen) {
      return new Stream(kind, address, port, protocol, chosen, direction);
    }

    @Override
    public String toString() {
      return kind + " " + address + ":" + port + " " + formats + " " + direction.attribute();
    }
  }

  static Description of(String origin, long version, List<Stream> streams) {
    return of(origin, version, streams, List.of());
  }

  /** Each stream that is not refused has these attributes too. */
  static Description of(
      String origin, long version, List<Stream> streams, List<String> attributes) {
    String address = streams.get(0).address;
    StringBuilder text = new StringBuilder("s=-\r\nc=IN IP4 " + address + "\r\nt=0 0\r\n");
    for (Stream stream : streams) {
      text.append("m=" + stream.kind + " " + stream.port + " " + stream.protocol);
      stream.formats.forEach(format -> text.append(' ').append(format.number));
      text.append(
          stream.address.equals(address) ? "\r\n" : "\r\nc=IN IP4 " + stream.address + "\r\n");
      for (Format format : stream.formats) {
        if (!STATIC.containsKey(format.number) && !format.number.equals(format.name)) {
          text.append("a=rtpmap:" + format.number + " " + format.name + "/8000\r\n");
        }
      }
      if (stream.direction != Direction.SENDRECV) {
        text.append("a=" + stream.direction.attribute() + "\r\n");
      }
      if (stream.port != 0) {
        attributes.forEach(line -> text.append("a=" + line + "\r\n"));
      }
    }
    return new Description(origin, version, List.copyOf(streams), text.toString());
  }

  /** The one in the body, alone or among other parts. */
  static Optional<Description> in(SipMessage message) {
    return message.body().length == 0
        ? Optional.empty()
        : in(new String(message.body(), ISO_8859_1));
  }

  static Optional<Description> in(String body) {
    int start = body.indexOf("v=0\r\no=");
    if (start < 0) {
      return Optional.empty();
    }
    int boundary = body.indexOf("\r\n--", start);
    int afterOrigin = body.indexOf('\n', start + 5) + 1;
    String[] origin = body.substring(start + 7, afterOrigin - 2).split(" ", 4);
    String rest = body.substring(afterOrigin, boundary < 0 ? body.length() : boundary);
    return Optional.of(
        new Description(
            origin[0] + " " + origin[1] + " " + origin[3],
            Long.parseLong(origin[2]),
            streamsOf(rest),
            rest));
  }

  /** The description that follows this one in its session (RFC 3264 8). */
  Description next(List<Stream> wanted, List<String> attributes) {
    Description next = of(origin, version + 1, wanted, attributes);
    return next.rest.equals(rest) ? this : next;
  }

  /** The first stream that carries speech or fax. */
  Optional<Stream> live() {
    return streams.stream().filter(stream -> stream.isAudio() || stream.isImage()).findFirst();
  }

  String text() {
    return "v=0\r\no=" + origin.replace(" IN ", " " + version + " IN ") + "\r\n" + rest;
  }

  @Override
  public String toString() {
    return "v"
        + version
        + " "
        + streams
        + rest.lines()
            .filter(line -> line.startsWith("a=curr:"))
            .distinct()
            .map(line -> " " + line)
            .collect(Collectors.joining());
  }

  private static List<Stream> streamsOf(String text) {
    List<Stream> streams = new ArrayList<>();
    Stream now = Stream.audio("", 0);
    Stream session = null;
    for (String line : text.lines().toList()) {
      if (line.startsWith("m=")) {
        if (session == null) {
          session = now;
        } else {
          streams.add(now);
        }
        now = begun(List.of(line.substring(2).split(" ", -1)), session);
      } else if (line.startsWith("c=")) {
        now = now.at(line.substring(line.lastIndexOf(' ') + 1), now.port);
      } else if (line.startsWith("a=rtpmap:")) {
        int space = line.indexOf(' ');
        Format named =
            new Format(line.substring(9, space), line.substring(space + 1, line.indexOf('/')));
        now =
            now.with(
                now.formats.stream().map(f -> f.number.equals(named.number) ? named : f).toList());
      } else if (List.of("a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive").contains(line)) {
        now = now.with(Direction.valueOf(line.substring(2).toUpperCase(Locale.ROOT)));
      }
    }
    if (session != null) {
      streams.add(now);
    }
    return List.copyOf(streams);
  }

  private static Stream begun(List<String> words, Stream session) {
    List<Format> formats =
        words.stream()
            .skip(3)
            .map(word -> new Format(word, STATIC.getOrDefault(word, word)))
            .toList();
    int port = Integer.parseInt(words.get(1));
    return new Stream(
        words.get(0), session.address, port, words.get(2), formats, session.direction);
  }
}
