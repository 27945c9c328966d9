return (require "vagary.domains.sprites")
