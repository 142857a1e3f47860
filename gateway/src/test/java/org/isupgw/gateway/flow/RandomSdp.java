package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.Description.Format.CLEARMODE;
import static org.isupgw.gateway.flow.Description.Format.EVENTS;
import static org.isupgw.gateway.flow.Description.Format.G729;
import static org.isupgw.gateway.flow.Description.Format.PCMA;
import static org.isupgw.gateway.flow.Description.Format.PCMU;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.sdp.Direction;

/** The offers and answers of one {@link RandomDialog}, drawn by lot within RFC 3264. */
final class RandomSdp {
  private static final List<String> HOSTS = List.of("127.0.0.8", "127.0.0.8", "127.0.0.7");
  private static final List<List<Format>> FORMATS =
      List.of(
          List.of(PCMA),
          List.of(PCMA),
          List.of(PCMA, PCMU, EVENTS),
          List.of(PCMU, EVENTS),
          List.of(G729, PCMU, PCMA, new Format("96", EVENTS.name())),
          List.of(CLEARMODE, PCMA));
  private static final List<Stream> UNUSED =
      List.of(
          Stream.other("video", HOSTS.get(0), 0, "RTP/AVP", "255"),
          Stream.other("video", HOSTS.get(0), 3000, "RTP/AVP", "31"),
          Stream.other("application", HOSTS.get(0), 3002, "UDP/BFCP", "*"));

  private final Weather weather;
  private final RandomQos qos;
  private final String origin;

  /** Its speech as it wants it now. No other dialog has the port. */
  private Stream audio;

  private final Stream image;
  private Description last;

  RandomSdp(Weather weather, RandomQos qos) {
    this.qos = qos;
    this.weather = weather;
    audio = Stream.audio(HOSTS.get(0), weather.newPort()).with(weather.oneOf(FORMATS));
    image = Stream.image(HOSTS.get(0), weather.newPort());
    origin = "phone " + audio.port() + " IN IP4 " + HOSTS.get(0);
  }

  /** What it has said last, or null. */
  Description last() {
    return last;
  }

  Description offer() {
    if (last == null) {
      return firstOffer();
    }
    return weather.chance(last.streams().contains(image) ? 60 : 30) ? last : changedOffer();
  }

  /** The same streams, with the present status of its preconditions. */
  Description status() {
    return say(last.streams());
  }

  /** The same at another port, as when an announcement makes way for the callee. */
  Description movedOffer() {
    move();
    List<Stream> streams = new ArrayList<>(last.streams());
    put(streams, audio);
    return say(streams);
  }

  Description answer(Description offer) {
    if (weather.chance(10)) {
      move();
    }
    return say(offer.streams().stream().map(this::answer).toList());
  }

  /** An answer before the 200, when a callee may not yet want to send or to receive. */
  Description earlyAnswer(Description offer) {
    Stream wanted = audio;
    audio = weather.chance(15) ? audio.with(weather.oneOf(List.of(Direction.values()))) : audio;
    Description answer = answer(offer);
    audio = audio.with(wanted.direction());
    return answer;
  }

  /** An answer that gives no call: it refuses the stream, or has no codec of the offer. */
  Description uselessAnswer(Description offer) {
    Stream useless = weather.chance(70) ? audio.refused() : audio.with(List.of(G729));
    return say(offer.streams().stream().map(s -> s.isAudio() ? useless : s.refused()).toList());
  }

  private Description firstOffer() {
    if (weather.chance(8)) {
      hold();
    }
    List<Stream> streams = new ArrayList<>(List.of(weather.chance(3) ? image : audio));
    if (weather.chance(40) && streams.contains(audio)) {
      streams.add(weather.chance(80) ? 1 : 0, image);
    }
    if (weather.chance(15)) {
      streams.add(weather.random.nextInt(streams.size() + 1), weather.oneOf(UNUSED));
    }
    return say(streams);
  }

  /** No m= line is ever taken away (RFC 3264 8). */
  private Description changedOffer() {
    List<Stream> streams = new ArrayList<>(last.streams());
    int roll = weather.random.nextInt(12);
    switch (roll) {
      case 0, 1, 2 -> move();
      case 3, 4, 5 -> hold();
      case 6, 7 -> audio = audio.with(weather.oneOf(FORMATS));
      case 8 -> put(streams, weather.oneOf(UNUSED));
      default -> put(streams, image);
    }
    put(streams, roll >= 10 ? audio.refused() : audio);
    if (roll < 9 && weather.chance(50)) {
      streams.replaceAll(stream -> stream.isImage() ? stream.refused() : stream);
    }
    return say(streams);
  }

  private Stream answer(Stream offered) {
    if (offered.isImage()) {
      return weather.chance(90) ? image.with(offered.direction().reversed()) : image.refused();
    }
    if (!offered.isAudio()) {
      return offered.at(HOSTS.get(0), 0);
    }
    List<Format> formats = new ArrayList<>(offered.formats());
    formats.removeIf(format -> !format.isCodec());
    Collections.shuffle(formats, weather.random);
    formats.subList(weather.chance(50) ? 1 : formats.size(), formats.size()).clear();
    if (weather.chance(10)) {
      formats.add(G729); // RFC 3264 6.1 allows formats that were not offered.
    }
    if (weather.chance(60)) {
      offered.formats().stream().filter(format -> !format.isCodec()).forEach(formats::add);
    }
    return audio.with(formats).with(audio.direction().and(offered.direction().reversed()));
  }

  private void move() {
    audio = audio.at(weather.oneOf(HOSTS), weather.newPort());
  }

  /** Holds the call in one of the ways of RFC 3264 8.4, or takes it back. */
  private void hold() {
    if (!audio.receives() || !audio.sends()) {
      audio = audio.at(HOSTS.get(0), audio.port()).with(Direction.SENDRECV);
    } else if (weather.chance(15)) {
      audio = audio.at(Description.NOWHERE, audio.port());
    } else {
      audio =
          audio.with(
              weather.oneOf(
                  List.of(
                      Direction.SENDONLY,
                      Direction.SENDONLY,
                      Direction.INACTIVE,
                      Direction.RECVONLY)));
    }
  }

  private static void put(List<Stream> streams, Stream stream) {
    int place = streams.stream().map(Stream::kind).toList().indexOf(stream.kind());
    if (place < 0) {
      streams.add(stream);
    } else {
      streams.set(place, stream);
    }
  }

  private Description say(List<Stream> streams) {
    last =
        last == null
            ? Description.of(origin, 1, streams, qos.lines())
            : last.next(streams, qos.lines());
    return last;
  }
}
