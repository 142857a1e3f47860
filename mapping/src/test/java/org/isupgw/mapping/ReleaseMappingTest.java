package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleaseMappingTest {
  /** In the order of RFC 3398 7.2.4.1; the last is a cause that it does not list. */
  @ParameterizedTest
  @CsvSource({
    "1,404", "2,404", "3,404", "17,486", "18,408", "19,480", "20,480", "21,403", "22,410", "23,410",
    "26,404", "27,502", "28,484", "29,501", "31,480", "34,503", "38,503", "41,503", "42,503",
    "47,503", "55,403", "57,403", "58,503", "65,488", "70,488", "79,501", "87,403", "88,503",
    "102,504", "111,500", "127,500", "95,500"
  })
  void causeToStatus(int cause, int status) {
    assertThat(ReleaseMapping.status(Cause.of(new CauseValue(cause), Location.PUBLIC_REMOTE)))
        .isEqualTo(new SipStatus(status));
  }

  /** In the order of RFC 3398 8.2.6.1; the last is a status that it does not list. */
  @ParameterizedTest
  @CsvSource({
    "400,41", "401,21", "402,21", "403,21", "404,1", "405,63", "406,79", "407,21", "408,102",
    "410,22", "413,127", "414,127", "415,79", "416,127", "420,127", "421,127", "423,127", "480,18",
    "481,41", "482,25", "483,25", "484,28", "485,1", "486,17", "488,31", "500,41", "501,79",
    "502,38", "503,41", "504,102", "505,127", "513,127", "600,17", "603,21", "604,1", "606,31",
    "499,31"
  })
  void statusToCause(int status, int cause) {
    assertThat(ReleaseMapping.cause(new SipStatus(status), SipHeaders.NONE))
        .isEqualTo(
            Cause.of(
                new CauseValue(cause),
                status < 600 ? Location.BEYOND_INTERWORKING : Location.USER));
  }

  @Test
  void aRejectionByTheUserIsADecline() {
    assertThat(ReleaseMapping.status(Cause.of(CauseValue.CALL_REJECTED, Location.USER)).code())
        .isEqualTo(603);
  }

  @Test
  void aWarningAboutMediaMakes488ABearerFault() {
    SipHeaders warning = SipHeaders.of("Warning", "305 core \"No, not that\"");
    assertThat(ReleaseMapping.cause(SipStatus.NOT_ACCEPTABLE_HERE, warning).value())
        .isEqualTo(CauseValue.BEARER_NOT_IMPLEMENTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SIP;cause=200;text=\"a, b\", q.850 ; CAUSE=17|17",
        "Q.850;cause=0|16",
        "Q.850;cause=128|16",
        "Q.850;cause=x|16",
        "SIP;cause=17|16"
      })
  void aUsableReasonHeaderWins(String reason, int cause) {
    assertThat(ReleaseMapping.cause(null, SipHeaders.of("reason", reason)).value())
        .isEqualTo(new CauseValue(cause));
  }
}
