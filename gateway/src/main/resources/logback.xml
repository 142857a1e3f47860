<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <!-- Text from the network cannot forge a line or steer a terminal. An exception may quote
           such text, so each of its lines is marked. -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX,UTC} %-5level %replace(%msg){'[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]','?'}%n%replace(%replace(%ex){'[\p{Cc}\p{Cf}\p{Zl}\p{Zp}&amp;&amp;[^\n\t]]','?'}){'(?m)^(?=.)','  | '}%nopex</pattern>
    </encoder>
  </appender>

  <!-- The call loop never waits for a slow terminal or pipe. -->
  <appender name="queued" class="ch.qos.logback.classic.AsyncAppender">
    <queueSize>8192</queueSize>
    <neverBlock>true</neverBlock>
    <appender-ref ref="stderr"/>
  </appender>

  <logger name="org.isupgw" level="${ISUPGW_LOG:-INFO}"/>
  <logger name="gov.nist" level="OFF"/>
  <logger name="isupgw" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="queued"/>
  </root>
</configuration>
