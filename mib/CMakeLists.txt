# netsnmp-agent.pc also names libnetsnmpmibs, the host's own MIB modules, which we do not serve.
pkg_check_modules(SNMP REQUIRED IMPORTED_TARGET netsnmp libevent_core)
find_library(SNMP_AGENT_LIBRARY netsnmpagent REQUIRED)

add_layer(mib te ${SNMP_AGENT_LIBRARY} PkgConfig::SNMP)
