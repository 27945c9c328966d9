return (require "vagary.domains.ships")
