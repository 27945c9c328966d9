return (require "vagary.search.combine")
