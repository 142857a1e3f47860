<?xml version="1.0" encoding="UTF-8"?>
<!-- Answers at once, waits for the BYE, and logs what becomes of the call. -->
<scenario name="pair-callee">
  <recv request="INVITE" rrs="true">
    <action>
      <ereg search_in="msg" regexp="[0-9]{13}" assign_to="number"/>
      <ereg search_in="hdr" header="Via:" regexp=".*" assign_to="via"/>
      <ereg search_in="hdr" header="From:" regexp=".*" assign_to="from"/>
      <ereg search_in="hdr" header="To:" regexp=".*" assign_to="to"/>
      <ereg search_in="hdr" header="CSeq:" regexp=".*" assign_to="cseq"/>
    </action>
  </recv>
  <nop><action><log message="[call_id]|[$number]|answered|[timestamp]"/></action></nop>
  <send><![CDATA[
    SIP/2.0 180 Ringing
    Via:[$via]
    From:[$from]
    To:[$to];tag=[call_number]
    Call-ID: [call_id]
    CSeq:[$cseq]
    Contact: <sip:[local_ip]:[local_port]>
    Content-Length: 0
  ]]></send>

  <label id="answer"/>
  <send retrans="500" ontimeout="leave"><![CDATA[
    SIP/2.0 200 OK
    Via:[$via]
    From:[$from]
    To:[$to];tag=[call_number]
    Call-ID: [call_id]
    CSeq:[$cseq]
    Contact: <sip:[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=sipp 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>
  <recv request="CANCEL" optional="true" next="crossed"/>
  <recv request="BYE" optional="true" next="left"/>
  <recv request="ACK"/>

  <label id="up"/>
  <recv request="INVITE" optional="true" next="reinvited"/>
  <recv request="BYE" next="left"/>

  <!-- RFC 3261 9.2: a CANCEL that comes after the answer changes nothing. -->
  <label id="crossed"/>
  <send next="answer"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <!-- RFC 3261 13.3.1.4 -->
  <label id="leave"/>
  <nop><action><log message="[call_id]|[$number]|ended time-out: no ACK|[timestamp]"/></action></nop>
  <send next="over"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From:[$to];tag=[call_number]
    To:[$from]
    Call-ID: [call_id]
    CSeq: 1 BYE
    Content-Length: 0
  ]]></send>

  <label id="reinvited"/>
  <send next="up"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=sipp 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>

  <label id="left"/>
  <nop><action><log message="[call_id]|[$number]|ended BYE|[timestamp]"/></action></nop>

  <label id="bye"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <!-- A member that takes over may repeat a BYE, or probe a call that is over. -->
  <label id="over"/>
  <recv request="BYE" optional="true" next="bye" timeout="40000" ontimeout="end"/>
  <recv request="OPTIONS" timeout="40000" ontimeout="end"/>
  <send next="over"><![CDATA[
    SIP/2.0 481 No Such Call
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
</scenario>
