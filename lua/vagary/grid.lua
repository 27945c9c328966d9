return (require "vagary.domains.grid")
