return (require "vagary.domains.tiles")
