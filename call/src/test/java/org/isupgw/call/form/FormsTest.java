package org.isupgw.call.form;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormsTest {
  private sealed interface State {}

  private record Idle() implements State {}

  private record Busy(int cic, Optional<Boolean> held) implements State {}

  private record Sample(
      String name,
      State state,
      @Nullable List<Codec> codecs,
      List<IsupMessage> messages,
      Map<Direction, Instant> timers,
      Optional<InetSocketAddress> far) {}

  private static final Forms<Sample> FORMS = new Forms<>(Sample.class, Map.of());

  @Test
  void whatIsEmptyIsLeftOut() throws Exception {
    Sample least = new Sample("", new Idle(), null, List.of(), Map.of(), Optional.empty());
    assertIsStoredAs(least, "{'name':'','state':{'is':'Idle'}}");
  }

  @Test
  void everyKindOfValueHasItsForm() throws Exception {
    IsupMessage rel = IsupMessage.of(MessageType.REL).with(raw(18, "8090")).adding(raw(250, ""));
    Sample most =
        new Sample(
            "a",
            new Busy(7, Optional.of(false)),
            List.of(Codec.PCMA, new Codec(96, "AMR", 8000, "mode-set=1; octet-align=1")),
            List.of(rel, IsupMessage.unknown(0xE0)),
            Map.of(Direction.SENDONLY, Instant.ofEpochMilli(1234)),
            Optional.of(new InetSocketAddress(InetAddress.getByAddress(new byte[16]), 5060)));
    assertIsStoredAs(
        most,
        "{'name':'a','state':{'cic':7,'held':false,'is':'Busy'},"
            + "'codecs':['8 PCMA 8000','96 AMR 8000 mode-set=1; octet-align=1'],"
            + "'messages':['REL 18:8090 250:','224'],'timers':{'SENDONLY':1234},"
            + "'far':'00000000000000000000000000000000 5060'}");
  }

  @Test
  void anEmptyListIsNotNullAndALaterReleaseMayAddNames() throws Exception {
    Sample read = FORMS.read(json("{'name':'','state':{'is':'Idle'},'codecs':[],'new':1}"));
    assertThat(read.codecs()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "{'state':{'is':'Idle'}}",
        "{'name':1,'state':{'is':'Idle'}}",
        "{'name':'','state':{'is':'Gone'}}",
        "{'name':'','state':{'is':'Busy','cic':'7'}}",
        "{'name':'','state':{'is':'Busy','held':0}}",
        "{'name':'','state':{'is':'Idle'},'messages':'REL'}",
        "{'name':'','state':{'is':'Idle'},'messages':['REL 18:8']}",
        "{'name':'','state':{'is':'Idle'},'timers':{'UP':1}}",
        "{'name':'','state':{'is':'Idle'},'far':'localhost 5060'}"
      })
  void damageIsRefused(String text) throws Exception {
    JsonNode damaged = json(text);
    assertThatThrownBy(() -> FORMS.read(damaged)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aRecordWithALiveObjectHasNoForm() {
    record Live(Runnable callback) {}
    assertThatThrownBy(() -> new Forms<>(Live.class, Map.of()))
        .hasMessage("interface java.lang.Runnable cannot be saved");
  }

  private static void assertIsStoredAs(Sample value, String text) throws Exception {
    assertThat(FORMS.write(value)).hasToString(text.replace('\'', '"'));
    assertThat(FORMS.read(json(text))).isEqualTo(value);
  }

  private static RawParameter raw(int code, String hex) {
    return new RawParameter(code, Octets.parse(hex));
  }

  private static JsonNode json(String text) throws Exception {
    return new ObjectMapper().readTree(text.replace('\'', '"'));
  }
}
