package org.isupgw.sdp;

import java.util.List;
import java.util.Optional;

/**
 * One {@code m=} line with all that applies to it.
 *
 * @param type "audio", "image" and so on
 * @param address the connection address; empty only where the stream is refused
 * @param port 0 for a refused stream, and for one that was read and cannot be used
 * @param formats the valid formats of the line, each once
 * @param codecs those of the formats that are RTP payload formats with a known name, in order
 * @param ptime milliseconds per packet, or 0 if not stated
 * @param attributes the other {@code a=} lines, without that prefix
 */
public record Media(
    String type,
    String address,
    int port,
    String protocol,
    List<String> formats,
    List<Codec> codecs,
    Direction direction,
    int ptime,
    List<String> attributes) {
  private static final String AUDIO = "audio";
  private static final String RTP = Grammar.RTP;

  public Media {
    formats = List.copyOf(formats);
    codecs = List.copyOf(codecs);
    attributes = List.copyOf(attributes);
  }

  /** An RTP audio stream that sends and receives. */
  public static Media audio(String address, int port, List<Codec> codecs) {
    return new Media(
        AUDIO, address, port, RTP, formatsOf(codecs), codecs, Direction.SENDRECV, 0, List.of());
  }

  /** Whether this is an audio stream over plain RTP that has not been refused. */
  public boolean isAudio() {
    return port != 0 && type.equalsIgnoreCase(AUDIO) && protocol.equalsIgnoreCase(RTP);
  }

  /** Whether this is a T.38 fax stream that has not been refused (RFC 3362). */
  public boolean isT38() {
    return port != 0
        && type.equalsIgnoreCase("image")
        && protocol.equalsIgnoreCase("udptl")
        && formats.stream().anyMatch("t38"::equalsIgnoreCase);
  }

  /** The most preferred format that carries the audio itself. */
  public Optional<Codec> firstCodec() {
    return codecs.stream().filter(Codec::carriesAudio).findFirst();
  }

  /** This stream's entry for a format, with the payload type it has here. */
  public Optional<Codec> find(Codec format) {
    return codecs.stream().filter(format::sameAs).findFirst();
  }

  /** The direction, taking the address 0.0.0.0 as "send me nothing" (RFC 3264 8.4). */
  public Direction flow() {
    return isNowhere() ? direction.and(Direction.SENDONLY) : direction;
  }

  /** Whether its address is 0.0.0.0, so that nothing is behind it. */
  public boolean isNowhere() {
    return address.equals(Addresses.NONE);
  }

  /** Whether RTP can pass between this stream and that address, as far as the IP version goes. */
  public boolean suits(String otherAddress) {
    return isNowhere() || address.contains(":") == otherAddress.contains(":");
  }

  /** The same between two streams, either of which may have no address. */
  public boolean suits(Media other) {
    return suits(other.address) || other.isNowhere();
  }

  public Media withCodecs(List<Codec> chosen) {
    return new Media(
        type, address, port, protocol, formatsOf(chosen), chosen, direction, ptime, attributes);
  }

  public Media withDirection(Direction chosen) {
    return new Media(type, address, port, protocol, formats, codecs, chosen, ptime, attributes);
  }

  public Media withPtime(int millis) {
    return new Media(type, address, port, protocol, formats, codecs, direction, millis, attributes);
  }

  public Media withAttributes(List<String> others) {
    return new Media(type, address, port, protocol, formats, codecs, direction, ptime, others);
  }

  /** The line that refuses this stream in an answer (RFC 3264 6). */
  public Media refused() {
    return new Media(type, "", 0, protocol, formats, List.of(), Direction.SENDRECV, 0, List.of());
  }

  private static List<String> formatsOf(List<Codec> codecs) {
    return codecs.stream().map(codec -> Integer.toString(codec.payloadType())).toList();
  }
}
