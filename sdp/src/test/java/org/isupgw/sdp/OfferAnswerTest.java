package org.isupgw.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sdp.Codec.CLEARMODE;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.PCMU;
import static org.isupgw.sdp.Codec.TELEPHONE_EVENT;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OfferAnswerTest {
  @Test
  void choosesByTheOffersOrderAndPayloadTypes() throws SdpException {
    Media offered = Sdp.parse(SdpTest.OFFER).audio().orElseThrow();
    Media chosen = OfferAnswer.choose(offered, List.of(TELEPHONE_EVENT, PCMA, PCMU)).orElseThrow();
    assertThat(chosen.formats()).containsExactly("0", "99");
  }

  @Test
  void eventsAloneAreNoCodecInCommon() throws SdpException {
    Media offered = Sdp.parse(SdpTest.OFFER).audio().orElseThrow();
    assertThat(OfferAnswer.choose(offered, List.of(CLEARMODE, TELEPHONE_EVENT))).isEmpty();
  }

  @Test
  void answersEveryStreamInItsPlace() throws SdpException {
    Media ours = Media.audio("192.0.2.9", 4002, List.of(PCMU));
    Sdp answer = new Sdp(1, 1, OfferAnswer.inPlace(Sdp.parse(SdpTest.OFFER), ours));
    assertThat(answer.text().lines().filter(line -> line.matches("[mc]=.*")))
        .containsExactly(
            "c=IN IP4 192.0.2.9",
            "m=video 0 RTP/AVP 96",
            "m=audio 4002 RTP/AVP 0",
            "m=image 0 udptl t38");
  }

  @Test
  void encryptedAndRefusedAudioArePassedOver() throws SdpException {
    String streams = "m=audio 2 RTP/SAVP 8\nm=audio 0 RTP/AVP 8\nm=audio 6 RTP/AVP 8";
    assertThat(Sdp.parse("c=IN IP4 h\n" + streams).audio().map(Media::port)).contains(6);
  }

  @ParameterizedTest
  @CsvSource({
    "SENDRECV, SENDRECV, SENDRECV",
    "SENDONLY, SENDRECV, RECVONLY",
    "RECVONLY, SENDRECV, SENDONLY",
    "INACTIVE, SENDRECV, INACTIVE",
    "SENDONLY, SENDONLY, INACTIVE"
  })
  void answersADirection(Direction offered, Direction willing, Direction answered) {
    assertThat(offered.reversed().and(willing)).isEqualTo(answered);
  }
}
